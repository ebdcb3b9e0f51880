using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>A number of each cell that a figure shows: a column of summary.csv.</summary>
/// <param name="Title">Its name on an axis.</param>
/// <param name="Read">Its value; null where a cell has none.</param>
/// <param name="Measure">What it is the median of, if it is one.</param>
/// <param name="IsLog">Whether ratios of it matter, and not differences.</param>
internal sealed record Quantity(string Title, Func<CellSummary, double?> Read, Measure? Measure, bool IsLog = true)
{
    private const string MedianSuffix = "_median";

    /// <summary>By their columns in runs.csv.</summary>
    private static readonly OrderedDictionary<string, Measure> Measures = new()
    {
        ["work"] = Reports.Measure.Work,
        ["iterations"] = Reports.Measure.Iterations,
        ["seconds"] = Reports.Measure.Seconds,
        ["error"] = Reports.Measure.Error,
        ["relative_error"] = Reports.Measure.RelativeError,
        ["best_error"] = Reports.Measure.BestError,
        ["residual"] = Reports.Measure.Residual,
    };

    /// <summary>Values that its scale always holds, as 0 and 1 for a share.</summary>
    public double[] Ends { get; init; } = [];

    public static Quantity Of(Measure measure) => new(TitleOf(measure), cell => cell[measure]?.Median, measure);

    /// <summary>The column that --value names, or else the work and the error.</summary>
    public static List<Quantity> Chosen(string? column, Analysis analysis, IReadOnlyList<CellSummary> cells) =>
        column is null ? [.. Usual(analysis, cells).Select(Of)]
        : Named(column, analysis) is var named && cells.Any(cell => named.Read(cell) is not null) ? [named]
        : throw new BadInputException($"The column {column} is empty for the settings in this figure"
            + (column.Contains("error") && !analysis.Recommendation.Evidence.HasErrors ? ", since there is no truth" : "")
            + ". Choose another --value, such as work or residual.");

    /// <summary>Without a stopping rule the work says nothing, and without a truth there is no error.</summary>
    public static IEnumerable<Measure> Usual(Analysis analysis, IReadOnlyList<CellSummary> cells) =>
        (cells.All(cell => cell.RunsToLimit), cells.Any(cell => cell[analysis.ErrorMeasure] is not null)) switch
        {
            (false, true) => [Reports.Measure.Work, analysis.ErrorMeasure],
            (false, false) => [Reports.Measure.Work],
            (true, true) => [analysis.ErrorMeasure],
            (true, false) => [Reports.Measure.Residual],
        };

    public static string TitleOf(Measure measure) => measure switch
    {
        Reports.Measure.Seconds => "time in seconds",
        Reports.Measure.Error => "absolute error",
        Reports.Measure.BestError => "least absolute error",
        _ => Words.Of(measure),
    };

    /// <summary>Says what work is, if it is shown.</summary>
    public static string? Explain(IEnumerable<Quantity> shown) =>
        shown.Any(one => one.Measure == Reports.Measure.Work)
            ? "Work counts applications of the operator and its adjoint."
            : null;

    /// <summary>The columns of summary.csv that are no settings.</summary>
    public static IEnumerable<Field<CellSummary>> Results(Analysis analysis) =>
        SummaryTable.Fields(analysis).Skip(SettingColumns.All(analysis.Study).Count());

    private static Quantity Named(string column, Analysis analysis)
    {
        static string Stem(string name) =>
            name.EndsWith(MedianSuffix, StringComparison.Ordinal) ? name[..^MedianSuffix.Length] : name;
        if (Measures.TryGetValue(Stem(column), out var measure))
        {
            return Of(measure);
        }

        var results = Results(analysis).Where(field => field.Column.Type is ColumnType.Number or ColumnType.Whole).ToList();
        var found = results.Find(field => field.Column.Name == column) ?? throw new BadInputException(
            $"--value needs a column of results with numbers, and '{column}' is none. "
            + Spelling.Suggest(column, Measures.Keys.Union(results.Select(field => Stem(field.Column.Name)))));
        bool isShare = column.Contains("share"), isCount = found.Column.Type == ColumnType.Whole;
        double? Read(CellSummary cell) => isCount ? (long?)found.Read(cell) : (double?)found.Read(cell);
        return new(column, Read, null, IsLog: !isShare && !isCount && column != "error_rate")
        {
            Ends = isShare ? [0, 1] : isCount ? [0, analysis.Study.Repetitions] : [],
        };
    }
}
