using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The one run that a user means, with words that say which it is.</summary>
public sealed record ChosenRun(Job Job, JobResult Result, string Description)
{
    private const int MostListed = 8;
    private const int IdDigitsShown = 12;

    /// <summary>
    /// The job whose id begins like this. Without an id it is the recommended choice's, or the best one's that the filter
    /// leaves: at the lowest noise, with the true δ, in the first draw.
    /// </summary>
    public static ChosenRun Find(Analysis analysis, string? id, RowFilter where)
    {
        var runs = where.Apply(RunsTable.Fields(analysis), analysis.Results.Rows);
        var (job, result) = analysis.Results.Count == 0
            ? throw new FailureException($"{analysis.Study.Name} has no result yet. Run it first.")
            : id is null ? Usual(analysis, [.. runs]) : WithId(analysis, runs, id);
        return result.Status != JobStatus.Failed
            ? new(job, result, Describe(analysis, job, result))
            : throw new FailureException($"The job {job.Id} failed, so it has no solution: {result.Message}");
    }

    /// <summary>The solution, if the study kept it.</summary>
    public Picture? KeptSolution(StudyResults results) => results.WithDetails(index => index == Job.Index)
        .Select(row => row.Result.ReadSolution()).FirstOrDefault(kept => kept is not null);

    private static (Job, JobResult) WithId(Analysis analysis, IEnumerable<(Job Job, JobResult Result)> runs, string id) =>
        runs.Where(run => run.Job.Id.ToString().StartsWith(id, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            [var only] => only,
            [] => throw new BadInputException($"No finished job of {analysis.Study.Name} has an id that begins with '{id}'. "
                + "The column 'job' of runs.csv and summary.csv has the ids."),
            var several => throw new BadInputException(
                $"{Numbers.Count(several.Count, "job")} begin with '{id}'. Give more of it:{List(analysis, several)}"),
        };

    private static (Job, JobResult) Usual(Analysis analysis, List<(Job Job, JobResult Result)> runs)
    {
        var ofCell = runs.ToLookup(run => run.Job.Cell.Index);
        var left = analysis.Study.Grid.Choices
            .Select(choice => (Choice: choice, Cell: analysis.CellsOf(choice).Where(cell => ofCell.Contains(cell.Index))
                .MinBy(cell => (!cell.IsAlwaysGood, cell.Settings.Number(Keys.DeltaFactor) != 1, cell.Settings.NoiseLevel))))
            .Where(first => first.Cell is not null).OrderBy(first => !first.Cell!.IsAlwaysGood)
            .Select(first => (first.Choice, Run: ofCell[first.Cell!.Index].First())).ToList();
        var firsts = left.Select(first => first.Run).DistinctBy(run => run.Job.Index).ToList();
        if (firsts.Count == 1)
        {
            return firsts[0];
        }

        var situations = ofCell.Select(cell => analysis.Study.Grid.SituationOf(cell.Key)).Distinct().ToList();
        return Pick(analysis.Recommendation, left.ConvertAll(first => first.Choice), situations) is { } pick
            ? left.Find(first => first.Choice == pick).Run
            : throw new BadInputException($"{analysis.Study.Name} has no recommended choice among these. Name a job, or narrow "
                + $"them to one choice with --where:{List(analysis, firsts)}");
    }

    private static Choice? Pick(Recommendation recommendation, List<Choice> choices, List<Situation> situations) =>
        recommendation.Recommended?.Choice is { } recommended && choices.Contains(recommended) ? recommended
        : recommendation.AreComparable(choices) ? new Answer(recommendation.Evidence, choices, situations).Recommended?.Choice
        : null;

    private static bool IsRecommended(Analysis analysis, Job job) => !job.IsExtra
        && analysis.Recommendation.Recommended?.Choice.CellIn(analysis.Study.Grid.SituationOf(job.Cell.Index)) == job.Cell.Index;

    private static string Describe(Analysis analysis, Job job, JobResult result) =>
        $"Job {job.Id}{(IsRecommended(analysis, job) ? ", of the recommended choice" : "")}: {Name(analysis, job, result)} "
        + $"after {Numbers.Count(result.Iterations, "iteration")}"
        + (result.RelativeError is { } error && double.IsFinite(error) ? $", relative error {Numbers.Brief(error)}." : ".");

    private static string Name(Analysis analysis, Job job, JobResult result)
    {
        var (naming, settings) = (analysis.Naming, job.Settings);
        string scenario = naming.Scenario(settings) is { Length: > 0 } shared ? $" with {shared}" : "";
        return $"{naming.Method(settings)} at {Words.Noise(naming.Level(settings))}{scenario}"
            + $"{(analysis.Study.Repetitions > 1 ? $", draw {job.Repetition}" : "")}, {JobResult.NameOf(result.Status)}";
    }

    private static string List(Analysis analysis, List<(Job Job, JobResult Result)> runs) =>
        string.Concat(runs.Take(MostListed).Select(run =>
            $"\n  {run.Job.Id.ToString()[..IdDigitsShown]}  {Name(analysis, run.Job, run.Result)}"))
        + (runs.Count > MostListed ? $"\n  and {Numbers.Count(runs.Count - MostListed)} more" : "");
}
