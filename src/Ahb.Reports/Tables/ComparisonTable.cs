using Ahb.Sweep;
using Summary = Ahb.Reports.Field<Ahb.Reports.BaselineComparison>;

namespace Ahb.Reports;

/// <summary>The comparison for people to read, laid out like the paper's tables: noise level by method.</summary>
public static class ComparisonTable
{
    private const int MostRowsShown = 80;

    /// <summary>Each method's best choice in each situation, as aligned text for a terminal.</summary>
    public static string Text(Analysis analysis)
    {
        var naming = new Naming(analysis.Study, symbols: false);
        if (ProblemTable.Suits(analysis, MostRowsShown / 2) && analysis.Recommendation.BestCells().Skip(MostRowsShown / 2).Any())
        {
            return ByProblem(new(analysis, naming));
        }

        var table = FirstBest(analysis, naming);
        return PlainText.Align(table) + string.Concat(table.Notes.Select(note => note + "\n"));
    }

    /// <summary>As many rows of the best choices as a person reads.</summary>
    internal static Table FirstBest(Analysis analysis, Naming naming)
    {
        var rows = analysis.ComparisonsOf(analysis.Recommendation.BestCells().Take(MostRowsShown + 1)).ToList();
        var table = Best(analysis, [.. rows.Take(MostRowsShown)], naming, allQuartiles: true, Selection.All);
        string cut = $"These are the first {MostRowsShown} rows; 'ahb export --table best' has all.";
        return rows.Count > MostRowsShown ? table with { Notes = [.. table.Notes, cut] } : table;
    }

    /// <summary>Every row, narrow enough for a printed page.</summary>
    internal static Table ForPaper(Analysis analysis, Selection selection) => Of(
        analysis, Kept(analysis, analysis.Cells, selection), analysis.Naming, allQuartiles: false, selection, withWork: false);

    internal static Table BestForPaper(Analysis analysis, Selection selection)
    {
        var rows = Kept(analysis, [.. analysis.Recommendation.BestCells()], selection);
        return Best(analysis, rows, analysis.Naming, allQuartiles: false, selection);
    }

    private static string ByProblem(ProblemTable table) =>
        string.Concat(table.Measures.Select(measure => $"The {Words.Of(measure)}:\n{PlainText.Align(table.Of(measure))}\n"))
        + string.Concat(table.Notes.Select(note => note + "\n"))
        + "'ahb export --table best' has the iterations, times and quartiles too.\n";

    private static List<BaselineComparison> Kept(Analysis analysis, IReadOnlyList<CellSummary> cells, Selection selection) =>
        [.. analysis.ComparisonsOf(selection.Where.Apply(SummaryTable.Fields(analysis), cells))];

    private static Table Best(
        Analysis analysis, List<BaselineComparison> rows, Naming naming, bool allQuartiles, Selection selection)
    {
        var table = Of(analysis, rows, naming, allQuartiles, selection, withWork: true);
        string note = $"Each method's best choice in each situation, of {Numbers.Count(analysis.Cells.Count)} settings.";
        return rows.Count == analysis.Cells.Count ? table : table with { Notes = [note, .. table.Notes] };
    }

    private static Table Of(
        Analysis analysis, List<BaselineComparison> rows, Naming naming, bool allQuartiles, Selection selection, bool withWork)
    {
        Summary[] costs = withWork ? [Summary.Figure("work", row => Describe(row.Cell, Measure.Work, false))] : [];
        var error = analysis.ErrorMeasure;
        var closeness = rows.Any(row => row.Cell[error] is not null) ? error : Measure.Residual;
        Summary[] fields =
        [
            .. SettingColumns.Names(naming).Select(field => field.From<BaselineComparison>(row => row.Cell.Settings)),
            Summary.Figure(Words.GoodRunsTitle(rows.Select(row => row.Cell)), row => $"{row.Cell.GoodRuns}/{row.Cell.Runs}"),
            Summary.Figure("iterations", row => Describe(row.Cell, Measure.Iterations, quartiles: true)),
            .. costs,
            Summary.Figure("time", row => Describe(row.Cell, Measure.Seconds, allQuartiles)),
            Summary.Figure(Words.Of(closeness), row => Describe(row.Cell, closeness, allQuartiles)),
            Summary.Figure("speed-up", SpeedUp),
        ];
        Summary[] exact = [.. SummaryTable.Fields(analysis).Select(field => field.From<BaselineComparison>(row => row.Cell))];
        return selection.Rounded(fields, exact, rows, [.. Notes(analysis, rows, naming, selection).OfType<string>()]);
    }

    private static string?[] Notes(Analysis analysis, List<BaselineComparison> rows, Naming naming, Selection selection)
    {
        string? draws = Words.Draws([.. rows.Select(row => row.Cell)]);
        var compared = rows.FirstOrDefault(row => selection.Shows("speed-up") && SpeedUp(row) is not null);
        return
        [
            !analysis.Results.IsFinished ? "The study is unfinished." : null,
            analysis.Study.Race is not null ? "Only the race's finalists, on the draws that chose them." : null,
            draws is null ? null : $"Medians [quartiles] over {draws}.",
            compared is null ? null
                : "Speed-up: in iterations, over "
                    + (analysis.Naming.KeysOf(compared.Baseline!.Family).Count > 0 ? "the fastest setting of " : "")
                    + compared.Baseline.Family
                    + (draws is null ? "." : ", paired by draw [95% interval]."),
            StepNote.Of(analysis),
            TiedSettings.Note(analysis, naming),
            .. SettingColumns.NotesOnNames(rows.Select(row => row.Cell.Settings), selection),
            selection.Shows("speed-up") && rows.Any(row => row.IsTradeOff)
                ? "A star marks a trade-off between speed and error."
                : null,
            rows.Any(row => double.IsInfinity(row.Cell[Measure.Iterations]!.Value.Upper))
                ? "A dash stands where too few runs converged."
                : null,
        ];
    }

    private static string? SpeedUp(BaselineComparison row) =>
        row.Cell == row.Baseline || row.IterationSpeedUp is not { } ratio ? null
        : !row.Cell.MostlyReached || !row.Baseline!.MostlyReached ? "-"
        : Words.Factor(ratio) + (row.IsTradeOff ? " *" : "");

    private static string? Describe(CellSummary cell, Measure measure, bool quartiles)
    {
        string Show(double value) =>
            !double.IsFinite(value) ? "-" : measure == Measure.Seconds ? Numbers.Duration(value) : Numbers.Brief(value);
        return cell[measure] is not { } spread ? null
            : !quartiles || !cell.HasSpread || double.IsInfinity(spread.Lower) ? Show(spread.Median)
            : $"{Show(spread.Median)} [{Show(spread.Lower)}, {Show(spread.Upper)}]";
    }
}
