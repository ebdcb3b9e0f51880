using Ahb.Cluster.Seed;
using Akka.Actor;
using Microsoft.Extensions.Time.Testing;

namespace Ahb.Cluster.Tests;

public class ScheduleTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly Schedule _schedule;
    private long _sequence;
    private List<JobKey> _dropped = [];

    public ScheduleTests() => _schedule = new(_clock);

    [Fact]
    public void A_lease_that_never_arrived_goes_to_the_next_worker()
    {
        Add("s", jobs: 1);
        var lost = Ask("a", slots: 1);

        Assert.Empty(Ask("b", slots: 1));
        Ask("a", slots: 0);
        Assert.Equal(lost, Ask("b", slots: 1));
    }

    [Fact]
    public void A_worker_that_leaves_with_results_still_to_send_does_not_keep_their_jobs()
    {
        Add("s", jobs: 1);
        var job = Assert.Single(Ask("a", slots: 1));

        Ask("a", slots: 0, held: [job]);

        Assert.Equal([job], Ask("b", slots: 1));
    }

    [Fact]
    public void A_job_from_an_earlier_coordinator_goes_on_and_is_not_leased_again()
    {
        var study = Add("s", jobs: 2);

        Assert.Empty(Ask("a", slots: 1, held: [new(study.Revision, 0)]));
        Assert.Equal([new(study.Revision, 1)], Ask("b", slots: 5));
    }

    [Fact]
    public void After_two_lost_workers_each_job_runs_alone_and_only_the_one_that_kills_a_third_fails()
    {
        Add("s", jobs: 2);
        foreach (string worker in new[] { "a", "b" })
        {
            Assert.Equal(2, Ask(worker, slots: 4).Count);
            LoseAllWorkers();
        }

        var innocent = Assert.Single(Ask("c", slots: 4));
        Assert.Empty(Ask("c", slots: 4, held: [innocent]));
        Deliver(innocent, seconds: 1);
        var deadly = Assert.Single(Ask("c", slots: 4));
        Assert.Empty(_schedule.FailuresToStore());
        LoseAllWorkers();

        var failure = Assert.Single(_schedule.FailuresToStore());
        Assert.Equal([deadly], JobKey.Unpack([failure.Jobs]));
        Assert.Empty(Ask("d", slots: 4));
        _schedule.Settle(failure);
        Assert.Equal((2, 1), _schedule.RemoveFinished().Select(status => (status.Done, status.Failed)).Single());
    }

    [Fact]
    public void Studies_share_the_slots_time_equally_however_long_their_jobs_are()
    {
        var seconds = new Dictionary<string, double>
        {
            [Add("short", 10_000).Revision] = 0.5,
            [Add("long", 10_000).Revision] = 20,
        };
        var used = seconds.ToDictionary(study => study.Key, _ => 0.0);
        var left = new Dictionary<JobKey, double>();
        for (int tick = 0; tick < 4000; tick++)
        {
            Ask("a", slots: 3, held: [.. left.Keys]).ForEach(job => left[job] = seconds[job.Revision]);
            _clock.Advance(TimeSpan.FromSeconds(0.25));
            foreach (var job in left.Keys.ToList())
            {
                used[job.Revision] += 0.25;
                if ((left[job] -= 0.25) <= 0 && left.Remove(job))
                {
                    Deliver(job, seconds[job.Revision]);
                }
            }
        }

        Assert.All(used.Values, share => Assert.InRange(share / 3000, 0.4, 0.6));
    }

    [Fact]
    public void The_time_left_counts_what_a_running_job_has_had()
    {
        Add("s", jobs: 4);
        var jobs = Ask("a", slots: 2);
        Ask("a", slots: 2, held: [.. jobs]);
        _clock.Advance(TimeSpan.FromSeconds(10));
        Ask("a", slots: 2, held: [.. jobs]);

        Deliver(jobs[0], seconds: 10);

        // One job is all but done, and the last two will run side by side.
        Assert.Equal(10, _schedule.Studies.Single().SecondsLeft, 0.01);
    }

    [Fact]
    public void A_job_far_past_its_guess_leaves_the_time_left_open()
    {
        Add("s", jobs: 3);
        var jobs = Ask("a", slots: 2);
        Ask("a", slots: 2, held: [.. jobs]);
        _clock.Advance(TimeSpan.FromSeconds(10));
        Ask("a", slots: 2, held: [.. jobs]);

        Deliver(jobs[0], seconds: 1);

        Assert.False(_schedule.Studies.Single().HasSecondsLeft);
    }

    [Fact]
    public void A_short_job_says_nothing_of_the_time_that_a_far_longer_one_needs()
    {
        var study = StudyReader.Parse(Studies.Small("[1e-5, 0.1]", method: "'landweber'"), "s.toml", Catalog.BuiltIn).Study;
        var times = new JobTimes(study, new JobOrder(study), [0, 1]);

        times.Record(1, seconds: 1);

        Assert.Null(times.SecondsLeft(elapsed: 1, []));
    }

    [Fact]
    public void A_worker_that_shares_gets_companions_up_to_its_part_of_the_work()
    {
        Add("s", jobs: 40);
        Assert.Equal(32, Ask("a", slots: 2, companions: 30).Count);
        Ask("a", slots: 0);

        Ask("b", slots: 6);

        Assert.Equal(10, Ask("a", slots: 2, companions: 30).Count);
    }

    [Fact]
    public void No_job_becomes_a_companion_while_a_slot_elsewhere_could_have_it()
    {
        Ask("b", slots: 3);
        Add("s", jobs: 4);

        Assert.Single(Ask("a", slots: 1, companions: 15));
    }

    [Fact]
    public void Companions_go_to_a_worker_that_joins_later()
    {
        Add("s", jobs: 8);
        JobKey[] jobs = [.. Ask("a", slots: 1, companions: 15)];
        Ask("a", slots: 1, jobs, companions: 15);
        _clock.Advance(TimeSpan.FromSeconds(5));
        Assert.Empty(Ask("b", slots: 3));

        Assert.Empty(Ask("a", slots: 1, jobs, companions: 15));

        var recalled = _dropped;
        Assert.Equal(3, recalled.Count);
        Assert.Empty(Ask("a", slots: 1, [.. jobs.Except(recalled)], companions: 15).Concat(_dropped));
        Assert.Equivalent(recalled, Ask("b", slots: 3), strict: true);
    }

    [Fact]
    public void Jobs_that_share_a_slot_share_its_time_and_stay_once_they_are_half_done()
    {
        Add("s", jobs: 5);
        Deliver(Assert.Single(Ask("a", slots: 1)), seconds: 4);
        JobKey[] jobs = [.. Ask("a", slots: 1, companions: 15)];
        _clock.Advance(TimeSpan.FromSeconds(4));
        Ask("a", slots: 1, jobs, companions: 15);
        _clock.Advance(TimeSpan.FromSeconds(12));
        Ask("b", slots: 3);

        Ask("a", slots: 1, jobs, companions: 15);

        Assert.Empty(_dropped);
        Assert.Equal(4, _schedule.Studies.Single().SecondsLeft, 0.01);
        Assert.Equal("1 of 1 slot busy with 4 jobs", StatusText.State(_schedule.Workers.First()));
    }

    [Fact]
    public void A_job_on_its_last_chance_gets_no_companion()
    {
        Add("s", jobs: 3);
        foreach (string worker in new[] { "a", "b" })
        {
            Assert.Equal(3, Ask(worker, slots: 1, companions: 15).Count);
            LoseAllWorkers();
        }

        var job = Assert.Single(Ask("c", slots: 1, companions: 15));
        Assert.Empty(Ask("c", slots: 1, [job], companions: 15));
    }

    private Study Add(string name, int jobs)
    {
        var study = StudyReader.Parse(Studies.Lasting(jobs, 1).Replace("\"s\"", $"'{name}'"), "s.toml", Catalog.BuiltIn).Study;
        _schedule.Add(new StudyQueue(study, _ => JobState.Waiting));
        return study;
    }

    private List<JobKey> Ask(string worker, int slots, JobKey[]? held = null, int companions = 0)
    {
        var request = new WorkRequest { Worker = worker, Sequence = ++_sequence, Slots = slots, Node = new() { Name = worker } };
        request.Held.AddRange(JobKey.Pack(held ?? []));
        request.Running.AddRange(request.Held);
        request.Companions = companions;
        var reply = _schedule.Serve(request, Address.AllSystems)!;
        _dropped = [.. JobKey.Unpack(reply.Dropped)];
        return [.. JobKey.Unpack(reply.Leased)];
    }

    private void Deliver(JobKey job, double seconds) => _schedule.Settle(new()
    {
        Jobs = JobKey.Pack([job]).Single(),
        Batch = new() { Results = { new JobResult { Status = JobStatus.Converged, Seconds = seconds } } },
    });

    private void LoseAllWorkers()
    {
        _clock.Advance(TimeSpan.FromSeconds(10));
        _schedule.RemoveWorkers(_ => true);
    }
}
