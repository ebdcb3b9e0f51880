using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Problem by method: a row for each situation and measure, and a column for each method's best choice.</summary>
internal sealed class ProblemTable
{
    private const string LeftOut = "n/a";

    private readonly Analysis _analysis;
    private readonly Naming _naming;
    private readonly string[] _families;
    private readonly List<ProblemRow> _rows;

    public ProblemTable(Analysis analysis, Naming naming)
    {
        (_analysis, _naming) = (analysis, naming);
        var (recommendation, grid) = (analysis.Recommendation, analysis.Study.Grid);

        // Without a truth no τ or regularizer is the best, so each has rows of its own.
        var groups = recommendation.BestCells()
            .GroupBy(cell => (Situation: grid.SituationOf(cell.Index), Scenario: recommendation.IsSplit ? cell.Scenario : ""))
            .ToList();
        _families = [.. analysis.Cells.Select(cell => cell.Family).Distinct()];
        Measure[] cost = analysis.Cells.All(cell => cell.RunsToLimit) ? [] : [Measure.Work];
        Measures = [.. cost, recommendation.Evidence.HasErrors ? analysis.ErrorMeasure : Measure.Residual];
        _rows = [.. Measures.SelectMany(_ => groups, (measure, group) => new ProblemRow(
            measure, recommendation.IsSplit ? group.First().Settings : group.Key.Situation.Settings, [.. group]))];
    }

    public IReadOnlyList<Measure> Measures { get; }

    public IReadOnlyList<string> Notes => [.. new[]
    {
        _analysis.Results.IsFinished ? null : "The study is unfinished.",
        "Each method's best choice in each situation"
            + (Words.Draws(_analysis.Cells) is { } draws ? $", as medians over {draws}." : "."),
        Measures.Contains(Measure.Work) ? "Work is the number of operator applications." : null,
        StepNote.Of(_analysis),
        TiedSettings.Note(_analysis, _naming),
        Shows(text => text == LeftOut) ? $"{LeftOut} stands where a method does not apply." : null,
        Shows(text => text.StartsWith('-')) ? "A dash stands where too few runs converged." : null,
        Shows(text => text.Contains('!')) ? "An exclamation mark shows that not all runs converged." : null,
        Shows(text => text.Contains('†')) ? "† marks a step past the theory's limit." : null,
    }.OfType<string>()];

    /// <summary>Whether a study has several problems and methods, and few enough situations for a person to read.</summary>
    public static bool Suits(Analysis analysis, int mostRows) => analysis.Study.Grid.Situations.Count <= mostRows
        && analysis.Recommendation.HasSeveralProblems && analysis.Cells.DistinctBy(cell => cell.Family).Skip(1).Any();

    public static Table Of(Analysis analysis, Selection selection)
    {
        var table = new ProblemTable(analysis, new Naming(analysis.Study, symbols: false));
        return selection.Exact(table.Fields(exact: true), table._rows);
    }

    public static Table ForPaper(Analysis analysis, Selection selection)
    {
        var table = new ProblemTable(analysis, analysis.Naming);
        var exact = new ProblemTable(analysis, new Naming(analysis.Study, symbols: false)).Fields(exact: true);
        return selection.Rounded(table.Fields(exact: false), exact, [.. selection.Where.Apply(exact, table._rows)], table.Notes);
    }

    public IReadOnlyList<ProblemRow> RowsOf(Measure measure) => _rows.FindAll(row => row.Measure == measure);

    /// <summary>One measure's table for people. Its last columns are the methods.</summary>
    public Table Of(Measure measure) => Table.OfUsed(Fields(exact: false)[1..], RowsOf(measure), []);

    /// <summary>For each method, whether its figure is the least of a row.</summary>
    public bool[] AreLeast(ProblemRow row)
    {
        double least = row.Cells.Min(cell => cell.Median(row.Measure));
        return Array.ConvertAll(_families, family => double.IsFinite(least) && row.Of(family) is { } cell
            && Numbers.Brief(cell.Median(row.Measure)) == Numbers.Brief(least));
    }

    private bool Shows(Func<string, bool> isMeant) =>
        _rows.Exists(row => _families.Any(family => Describe(row, family) is { } text && isMeant(text)));

    private Field<ProblemRow>[] Fields(bool exact) =>
    [
        Field<ProblemRow>.Text("measure", row => Words.Of(row.Measure).Replace(' ', exact ? '_' : ' ')),
        Field<ProblemRow>.Text("problem", row => row.Settings.Text(Keys.Problem)),
        Field<ProblemRow>.Text("settings", row => _naming.Of(row.Settings.Entries.Where(entry => entry.Key != Keys.Problem))),
        exact
            ? Field<ProblemRow>.Number("noise", row => row.Settings.NoiseLevel)
            : Field<ProblemRow>.Figure("noise", row => _naming.LevelText(row.Settings)),
        .. _families.Select(family => exact
            ? new(new(family, ColumnType.Number, $"method.{family}"), row => row.Of(family)?[row.Measure]?.Median)
            : Field<ProblemRow>.Figure(family, row => Describe(row, family) ?? "")),
    ];

    private string? Describe(ProblemRow row, string family) => row.Of(family) is { } cell
        ? (!double.IsFinite(cell.Median(row.Measure)) ? "-"
            : Numbers.Brief(cell.Median(row.Measure)) + (cell.IsAlwaysGood ? "" : " !")) + (cell.IsPastLimit ? " †" : "")
        : _analysis.IsLeftOut(family, row.Cells[0].Scenario) ? LeftOut : null;
}

/// <param name="Measure">What the row shows.</param>
/// <param name="Settings">What its cells have in common.</param>
/// <param name="Cells">The best of each method that has a result here.</param>
internal sealed record ProblemRow(Measure Measure, Settings Settings, CellSummary[] Cells)
{
    public CellSummary? Of(string family) => Array.Find(Cells, cell => cell.Family == family);
}
