using Ahb.Cluster.Seed;
using Google.Protobuf;

namespace Ahb.Cluster.Tests;

public class LedgerTests
{
    private static readonly Study S = Limited(iterations: 100);

    private readonly Ledger _ledger = new();

    public LedgerTests() => Submit(S);

    [Fact]
    public void A_result_is_new_once_and_settles_only_its_job()
    {
        var result = Result(0, JobStatus.Converged);
        Assert.True(_ledger.IsNew(result));

        Store(result, Result(2, JobStatus.Failed));

        Assert.False(_ledger.IsNew(result));
        Assert.Equal([JobState.Done, JobState.Waiting, JobState.Failed], States(S));
    }

    [Theory]
    [InlineData(JobStatus.Failed, JobStatus.Converged)]
    [InlineData(JobStatus.Converged, JobStatus.Failed)]
    [InlineData(JobStatus.Timeout, JobStatus.Converged)]
    [InlineData(JobStatus.Converged, JobStatus.Timeout)]
    public void A_result_of_another_rank_is_new_and_the_better_one_stays(JobStatus first, JobStatus second)
    {
        Store(Result(0, first));
        Assert.True(_ledger.IsNew(Result(0, second)));

        Store(Result(0, second));
        Submit(S, retryFailed: true, retryTimeouts: true);

        Assert.Equal(JobState.Done, States(S)[0]);
    }

    [Theory]
    [InlineData(false, false, "Failed Done Done")]
    [InlineData(true, false, "Waiting Done Done")]
    [InlineData(false, true, "Failed Waiting Done")]
    public void A_retry_frees_only_the_jobs_that_it_names(bool failed, bool timeouts, string states)
    {
        Store(Result(0, JobStatus.Failed), Result(1, JobStatus.Timeout), Result(2, JobStatus.Diverged));

        Submit(S, failed, timeouts);

        Assert.Equal(states, string.Join(' ', States(S)));
    }

    [Fact]
    public void A_job_runs_again_for_a_history_that_the_study_now_keeps()
    {
        var withHistory = Result(0, JobStatus.Converged);
        withHistory.EncodedHistory = ByteString.Empty;
        var keeping = Limited(100, history: "all");
        Store(Result(0, JobStatus.Converged));

        Assert.Equal(JobState.Waiting, States(keeping)[0]);
        Assert.True(_ledger.IsNew(withHistory));
        Store(withHistory);
        Assert.Equal(JobState.Done, States(keeping)[0]);
        Assert.False(_ledger.IsNew(Result(0, JobStatus.Converged)));
    }

    [Fact]
    public void An_end_outlasts_late_results_but_not_a_new_submission()
    {
        _ledger.Apply(new() { Ended = new() });
        Store(Result(0, JobStatus.Converged));
        Assert.True(_ledger.HasEnded);

        Submit(Limited(200));

        Assert.False(_ledger.HasEnded);
        Assert.Equal(Limited(200).Definition, _ledger.Submitted!.Definition);
    }

    [Theory]
    [InlineData(200, "Done Done Waiting", 1)]
    [InlineData(20, "Done Waiting Waiting", 2)]
    public void A_result_serves_under_another_limit_only_if_it_reached_neither(int limit, string states, int unused)
    {
        Store(Result(0, JobStatus.Converged, 10), Result(1, JobStatus.Converged, 50), Result(2, JobStatus.MaxIterations, 100));
        var changed = Limited(limit);
        Submit(changed);
        Assert.Equal(3, _ledger.CountOutside(changed));

        _ledger.FindReuses(changed).ForEach(reuses => _ledger.Apply(new() { Results = reuses }));

        Assert.Equal(states, string.Join(' ', States(changed)));
        Assert.Equal(unused, _ledger.CountOutside(changed));
        Assert.Empty(_ledger.FindReuses(changed));
    }

    [Theory]
    [InlineData(1e-3, true)]
    [InlineData(1e-150, false)]
    public void A_result_of_format_1_counts_unless_its_scale_overflowed(double delta, bool counts)
    {
        var result = Result(0, JobStatus.Converged);
        (result.Delta, result.StepsAtCap) = (delta, 0);

        Store(result);

        Assert.Equal(counts ? JobState.Done : JobState.Waiting, States(S)[0]);
    }

    private static Study Limited(int iterations, string history = "none") => StudyReader.Parse(
        Studies.Small(top: "repetitions = 3", tables:
            $"[stop]\nmax_iterations = {iterations}\n[output]\nhistory = '{history}'\nsolutions = 'none'"),
        "s.toml", Catalog.BuiltIn).Study;

    private static JobResult Result(int job, JobStatus status, int iterations = 1) =>
        new() { Id = S.JobAt(job).Id, Status = status, Iterations = iterations };

    private JobState[] States(Study study) => [.. study.Jobs.Select(_ledger.StateOf)];

    private void Store(params JobResult[] results) => _ledger.Apply(new() { Results = new() { Results = { results } } });

    private void Submit(Study study, bool retryFailed = false, bool retryTimeouts = false) => _ledger.Apply(new()
    {
        Submitted = new() { Definition = study.Definition, RetryFailed = retryFailed, RetryTimeouts = retryTimeouts },
    });
}
