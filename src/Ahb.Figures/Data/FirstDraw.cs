using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>A curve's run on the first noise draw, with its history or its solution.</summary>
internal sealed record FirstDraw(Curve Curve, JobResult Run)
{
    public CellSummary Cell => Curve.Cells[0];

    public bool IsGood => !Cell.Misses.Any(miss => miss.Id == Run.Id);

    /// <summary>What went wrong in this run, or else in the others, since one good run must not stand for bad ones.</summary>
    public string? Fault => !IsGood ? $"{Caption.Missed([Cell])} ({JobResult.NameOf(Run.Status)})"
        : Cell.IsAlwaysGood ? null
        : $"{Cell.Runs - Cell.GoodRuns} of {Cell.Runs} draws {Caption.Missed([Cell])}";

    public string Title => Fault is null ? Curve.Title : $"{Curve.Title}: {Fault}";

    /// <summary>The runs of those curves that have something to draw.</summary>
    /// <param name="analysis">The study.</param>
    /// <param name="curves">Curves of one cell each.</param>
    /// <param name="key">The key of [output] that keeps it.</param>
    /// <param name="has">Whether a result has it.</param>
    public static List<FirstDraw> Read(Analysis analysis, Curves curves, string key, Func<JobResult, bool> has)
    {
        var wanted = curves.All.ToDictionary(curve => curve.Cells[0].Index * analysis.Study.Repetitions);
        List<FirstDraw> draws = [.. analysis.Results.WithDetails(wanted.ContainsKey).Where(row => has(row.Result))
            .DistinctBy(row => row.Job.Index).OrderBy(row => row.Job.Index)
            .Select(row => new FirstDraw(wanted[row.Job.Index], row.Result))];
        var kept = key == "history" ? analysis.Study.Definition.History : analysis.Study.Definition.Solutions;
        return draws.Count > 0 ? draws : throw new BadInputException(kept == Keep.None
            ? $"{analysis.Study.Name} keeps no {key}. Set {key} = \"first\" under [output], and run it again."
            : $"There is nothing to draw for {Words.List([.. curves.All.Select(curve => curve.Name)])}: the first draw failed, "
                + "diverged or has not run yet. Choose other settings with --where.");
    }

    /// <summary>Says which draw is shown, and which curves are not.</summary>
    public static IEnumerable<string?> Notes(Curves curves, List<FirstDraw> draws)
    {
        string[] absent =
            [.. curves.All.Except(draws.Select(draw => draw.Curve)).Select(curve => $"{curve.Name} ({WhyAbsent(curve)})")];
        return
        [
            draws[0].Cell.DrawsNoise ? draws[0].Cell.Draws > 1 ? "First noise draw." : "One noise draw." : null,
            absent.Length > 0 ? $"Not shown: {string.Join(", ", absent)}." : null,
            .. curves.Notes,
        ];
    }

    private static string WhyAbsent(Curve curve) =>
        curve.Cells[0].Cost(Measure.Iterations, 0) is double.PositiveInfinity
            ? JobResult.NameOf(curve.Cells[0].Results.First().Status)
            : "not stored";
}
