using Ahb.Sweep;
using Summary = Ahb.Reports.Field<Ahb.Reports.Standing>;

namespace Ahb.Reports;

/// <summary>The comparison for people to read, laid out like the paper's tables: noise level by method.</summary>
public static class ComparisonTable
{
    private const int MostTerminalRows = 80;

    /// <summary>The table as aligned text for a terminal, cut down to the best settings if it is long.</summary>
    public static string Text(Analysis analysis)
    {
        var rows = analysis.Standings;
        bool tooMany = rows.Count > MostTerminalRows;
        var shown = tooMany ? [.. BestOfEach(analysis).Take(MostTerminalRows)] : rows;
        var table = Of(analysis, shown, new Naming(analysis.Study, symbols: false), allQuartiles: true);
        string scenario = analysis.Naming.SharedKeys.Count == 0 ? "" : $" with {analysis.MainScenario} only";
        string cut = $"Of {Numbers.Count(rows.Count)} settings, this shows each method's best{scenario}; summary.csv has all.\n";
        return PlainText.Align(table) + string.Concat(table.Notes.Select(note => note + "\n")) + (tooMany ? cut : "");
    }

    /// <summary>Every row, narrow enough for a printed page.</summary>
    internal static Table ForPaper(Analysis analysis) => Of(analysis, analysis.Standings, analysis.Naming, allQuartiles: false);

    private static Table Of(Analysis analysis, IReadOnlyList<Standing> rows, Naming naming, bool allQuartiles)
    {
        var error = analysis.ErrorMeasure;
        bool hasError = rows.Any(row => row.Cell[error] is not null);
        var closeness = hasError ? error : Measure.Residual;
        Summary[] fields =
        [
            .. SettingColumns.Names(naming).Select(field => field.From<Standing>(row => row.Cell.Settings)),
            Summary.Figure("converged", row => $"{row.Cell.Count(JobStatus.Converged)}/{row.Cell.Runs}"),
            Summary.Figure("iterations", row => Describe(row.Cell, Measure.Iterations, quartiles: true)),
            Summary.Figure("time", row => Describe(row.Cell, Measure.Seconds, allQuartiles)),
            Summary.Figure(Words.Of(closeness), row => Describe(row.Cell, closeness, allQuartiles)),
            Summary.Figure("speed-up", SpeedUp),
        ];
        return Table.OfUsed(fields, rows, [.. Notes(analysis, rows).OfType<string>()]);
    }

    private static string?[] Notes(Analysis analysis, IReadOnlyList<Standing> rows)
    {
        int draws = analysis.Study.Repetitions;
        var compared = rows.FirstOrDefault(row => SpeedUp(row) is not null);
        return
        [
            !analysis.Results.IsFinished ? "The study is unfinished." : null,
            draws > 1 ? $"Medians [quartiles] over {draws} noise draws." : null,
            compared is null ? null
                : "Speed-up: in iterations, over "
                    + $"{compared.Baseline!.Family}{(draws > 1 ? ", paired by draw [95% interval]" : "")}.",
            StepNote.Of(analysis),
            .. SettingColumns.NotesOnNames(rows.Select(row => row.Cell)),
            rows.Any(row => row.Verdict == "trade-off") ? "A star marks a trade-off between speed and error." : null,
            rows.Any(row => double.IsInfinity(row.Cell[Measure.Iterations]!.Value.Upper))
                ? "A dash stands where too few runs converged."
                : null,
        ];
    }

    private static IEnumerable<Standing> BestOfEach(Analysis analysis)
    {
        var best = analysis.Contests.OrderBy(contest => contest.Scenario != analysis.MainScenario)
            .SelectMany(contest => contest.Ranking)
            .DistinctBy(cell => (cell.Settings.NoiseLevel, cell.Family))
            .ToHashSet();
        return analysis.Standings.Where(row => best.Contains(row.Cell));
    }

    private static string? SpeedUp(Standing row) => row.Cell == row.Baseline || row.IterationSpeedUp is not { } ratio ? null
        : !row.Cell.MostlyReached || !row.Baseline!.MostlyReached ? "-"
        : Words.Factor(ratio) + (row.Verdict == "trade-off" ? " *" : "");

    private static string? Describe(CellSummary cell, Measure measure, bool quartiles)
    {
        string Show(double value) =>
            !double.IsFinite(value) ? "-" : measure == Measure.Seconds ? Numbers.Duration(value) : Numbers.Brief(value);
        return cell[measure] is not { } spread ? null
            : !quartiles || cell.Runs == 1 || double.IsInfinity(spread.Lower) ? Show(spread.Median)
            : $"{Show(spread.Median)} [{Show(spread.Lower)}, {Show(spread.Upper)}]";
    }
}
