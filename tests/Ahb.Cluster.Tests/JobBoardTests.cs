using Ahb.Cluster.Worker;
using Microsoft.Extensions.Time.Testing;

namespace Ahb.Cluster.Tests;

public class JobBoardTests
{
    private static readonly Study S = StudyReader.Parse(Studies.Lasting(4, 1), "s.toml", Catalog.BuiltIn).Study;

    private readonly FakeTimeProvider _clock = new();
    private readonly JobBoard _board;

    public JobBoardTests()
    {
        _board = new(_clock);
        _board.Apply(new() { Leased = { Jobs(0, 1, 2) } });
    }

    [Fact]
    public void Leased_jobs_are_held_while_their_study_loads_and_then_start_in_order()
    {
        Assert.Equal(S.Revision, _board.MissingStudy);
        Assert.Equal([0, 1, 2], Indexes(Request().Held));

        _board.Add(S);

        Assert.Null(_board.MissingStudy);
        Assert.Equal([0, 1], [_board.Take()!.Index, _board.Take()!.Index]);
        Assert.Equal([0, 1], Indexes(Request().Running));
    }

    [Fact]
    public void A_result_is_sent_until_a_reply_comes_which_covers_no_later_one()
    {
        Finish();
        Assert.Equal([0], Delivered(Request()));
        Assert.Equal([0], Delivered(Request()));
        Finish();

        _board.Apply(new());

        var request = Request();
        Assert.Equal([1], Delivered(request));
        Assert.Equal([2], Indexes(request.Held));
        _board.Apply(new());
        Assert.False(_board.HasResults);
    }

    [Fact]
    public void Results_beyond_one_deliverys_size_stay_held_and_an_oversized_one_goes_alone()
    {
        Finish(bytes: 3 << 20);
        Finish();
        Finish();

        var first = Request();
        _board.Apply(new());

        Assert.Equal([0], Delivered(first));
        Assert.Equal([1, 2], Indexes(first.Held));
        Assert.Equal([1, 2], Delivered(Request()));
    }

    [Fact]
    public void Results_wait_for_each_other_while_many_jobs_are_queued()
    {
        int wakes = 0;
        _board.ResultsReady += () => wakes++;
        _board.Apply(new() { Leased = { Jobs(3, 4, 5, 6) } });

        Finish();
        Assert.Equal((0, true, false), (wakes, _board.HasResults, _board.IsDeliveryDue));
        Finish();
        Assert.Equal((1, true), (wakes, _board.IsDeliveryDue));
    }

    [Fact]
    public void Only_the_first_unsent_result_wakes_the_actor()
    {
        int wakes = 0;
        _board.ResultsReady += () => wakes++;

        Finish();
        Finish();
        Assert.Equal(1, wakes);
        Request();
        Finish();
        Assert.Equal(2, wakes);
    }

    [Theory]
    [InlineData(1, 3, new[] { 0 })]
    [InlineData(1, 1, new[] { 0, 1, 2 })]
    [InlineData(2, 3, new[] { 0, 1, 2 })]
    public void Queued_jobs_go_back_when_all_slots_have_long_been_busy(int slots, int seconds, int[] kept)
    {
        Start();
        _clock.Advance(TimeSpan.FromSeconds(seconds));
        Assert.Equal([0, 1, 2], Indexes(Request().Held));

        _board.GiveUpQueueIfBlocked(slots);

        Assert.Equal(kept, Indexes(Request().Held));
    }

    [Fact]
    public void A_dropped_job_is_cancelled_and_its_late_end_leaves_its_next_run_alone()
    {
        var dropped = Start();
        _board.Apply(new() { Dropped = { Jobs(0, 1, 2) } });
        Assert.True(dropped.Cancellation.IsCancellationRequested);
        Assert.Empty(Request().Held);

        _board.Apply(new() { Leased = { Jobs(0) } });
        var again = Start();
        _board.Finish(dropped, result: null);

        Assert.False(again.Cancellation.IsCancellationRequested);
        Assert.Equal([0], Indexes(Request().Running));
        Assert.False(_board.HasResults);
    }

    [Fact]
    public void The_jobs_of_a_study_that_cannot_be_loaded_fail_with_the_reason()
    {
        _board.Fail(S, "no memory");

        var request = Request();
        Assert.Empty(request.Held);
        Assert.Equal(
            S.Jobs.Take(3).Select(job => JobResult.Failure(job.Id, "no memory")), request.Deliveries.Single().Batch.Results);
    }

    [Fact]
    public void A_closed_board_cancels_its_jobs_takes_no_more_and_keeps_its_results()
    {
        Finish();
        var running = Start();

        _board.Close();
        _board.Apply(new() { Leased = { Jobs(3) } });

        Assert.True(running.Cancellation.IsCancellationRequested);
        Assert.Null(_board.Take());
        Assert.Empty(Request().Held);
        Assert.Equal([0], Delivered(Request()));
    }

    [Fact]
    public void The_board_is_idle_and_forgets_a_study_only_after_its_last_job()
    {
        Finish();
        Finish();
        var last = Start();
        _clock.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(TimeSpan.Zero, _board.IdleFor);
        Assert.Equal([S], _board.ForgetIdleStudies());

        _board.Finish(last, new());
        _clock.Advance(TimeSpan.FromSeconds(3));

        Assert.Equal(TimeSpan.FromSeconds(3), _board.IdleFor);
        Assert.Empty(_board.ForgetIdleStudies());
    }

    private static JobSet Jobs(params int[] indexes) => new() { Revision = S.Revision, Indexes = { indexes } };

    private static int[] Indexes(IEnumerable<JobSet> sets) => [.. sets.SelectMany(set => set.Indexes)];

    private static int[] Delivered(WorkRequest request) => Indexes(request.Deliveries.Select(delivery => delivery.Jobs));

    private Assignment Start()
    {
        _board.Add(S);
        return _board.Take()!;
    }

    private void Finish(int bytes = 0) => _board.Finish(Start(), new() { Message = new('x', bytes) });

    private WorkRequest Request()
    {
        var request = new WorkRequest();
        _board.BeginDelivery();
        _board.Describe(request);
        return request;
    }
}
