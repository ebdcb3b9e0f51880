using System.Runtime.CompilerServices;
using Ahb.Cluster;
using Ahb.Cluster.Worker;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>A study on a coordinator: its whole grid in one submission, or with a tuner, one submission for each stage.</summary>
internal sealed class StudyRun(CoordinatorClient coordinator, LoadedStudy loaded, Tuner? tuner)
{
    private Submission _submission = null!;

    public async Task StartAsync(Retry retry, bool sendInputs, CancellationToken cancellation)
    {
        var first = loaded with { Study = tuner?.Study ?? loaded.Study };
        _submission = await Submission.StartAsync(coordinator, first, retry, sendInputs, cancellation);
        var (study, accepted) = (loaded.Study, _submission.Accepted);
        Terminal.Say($"{study.Name}: " + (tuner is null
            ? $"{Numbers.Count(accepted.Jobs, "job")}, {Numbers.Count(accepted.Done)} already stored, "
                + $"{Numbers.Count(accepted.Jobs - accepted.Done)} to run"
            : $"racing {Numbers.Count(study.Grid.Choices.Count, "choice")} in "
                + $"{Numbers.Count(study.Grid.Situations.Count, "situation")}; "
                + $"the whole grid has {Numbers.Count(study.JobCount, "job")}"));
        if (accepted.SetAside > 0 && tuner is null)
        {
            Terminal.Say($"The output leaves out {Numbers.Count(accepted.SetAside, "stored result")} of other settings "
                + "under this name; the store keeps them. If that was another study, give each a name of its own.");
        }
    }

    /// <summary>The progress again and again, until the end. The worker is this process's own, if it has one.</summary>
    public async IAsyncEnumerable<Progress> WatchAsync(Worker? worker, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (feed, stored) = (new ResultFeed(coordinator, loaded.Study.Name), 0);
        while (true)
        {
            bool isNewStage = true;
            await foreach (var status in _submission.WatchAsync(Terminal.Warn, cancellation))
            {
                bool isMilestone = tuner is null ? status.State == StudyState.Finished : isNewStage && tuner.IsMilestone;
                string stage = tuner is null ? "" : $"{tuner.Stage}{(tuner.Spending is { } spent ? $"; {spent}" : "")}; ";
                string text = stage + StatusText.Progress(status) + (worker?.Preparation is { } now ? $"; {now}" : "");
                yield return new(status.Name, status.Done - stored, status.Jobs - stored, text, isMilestone);
                isNewStage = false;
            }

            stored = _submission.Accepted.Jobs;
            if (tuner?.Advance(await feed.ReadAsync(tuner.Study, cancellation)) != true)
            {
                yield break;
            }

            _submission = await Submission.StartAsync(
                coordinator, loaded with { Study = tuner.Study }, retry: default, sendInputs: false, cancellation);
            worker?.AskForWork();
        }
    }
}
