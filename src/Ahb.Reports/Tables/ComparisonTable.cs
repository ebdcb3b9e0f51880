using Ahb.Sweep;
using Summary = Ahb.Reports.Field<Ahb.Reports.CellSummary>;

namespace Ahb.Reports;

/// <summary>The comparison for people to read, laid out like the paper's tables: noise level by method.</summary>
public static class ComparisonTable
{
    private const int MostRows = 80;

    /// <summary>The table as aligned text, with the notes that it needs.</summary>
    public static string Text(StudyResults results)
    {
        var naming = new Naming(results.Study);
        bool tooMany = results.Study.CellCount > MostRows;
        var cells = (tooMany ? Quickest(CellSummary.Of(results)) : CellSummary.Of(results)).Take(MostRows).ToList();
        bool relative = cells.Exists(cell => cell.RelativeError is not null);
        Summary[] fields =
        [
            Summary.Text("settings", cell => naming.Scenario(cell.Settings)),
            Summary.Text("noise", cell => Numbers.Exact(cell.Settings.NoiseLevel)),
            Summary.Text("method", cell => naming.Method(cell.Settings)),
            Summary.Text("converged", cell => $"{cell.Converged}/{cell.Runs}"),
            Summary.Text("iterations", cell => Describe(cell, cell.Iterations, Numbers.Brief)),
            Summary.Text("time", cell => Describe(cell, cell.Seconds, Numbers.Duration)),
            Summary.Text(relative ? "relative error" : "error", cell => Describe(cell, relative ? cell.RelativeError : cell.Error, Numbers.Brief)),
        ];
        var used = fields.Where(field => cells.Exists(cell => field.Read(cell) is not null)).ToList();
        string?[] notes =
        [
            results.Study.Repetitions > 1 ? $"Medians [quartiles] over {results.Study.Repetitions} noise draws." : null,
            cells.Exists(cell => double.IsInfinity(cell.Iterations!.Value.Upper)) ? "A dash stands where too few runs converged." : null,
            tooMany ? $"Of {Numbers.Count(results.Study.CellCount)} settings, this shows each method's with the fewest iterations; summary.csv has them all." : null,
        ];
        return PlainText.Align(Table.Of(used, cells)) + string.Concat(notes.OfType<string>().Select(note => note + "\n"));
    }

    private static IEnumerable<CellSummary> Quickest(IEnumerable<CellSummary> cells) => cells
        .AggregateBy(
            cell => (cell.Settings.NoiseLevel, Naming.Family(cell.Settings)),
            (CellSummary?)null,
            (best, cell) => best?.Iterations?.Median <= cell.Iterations?.Median ? best : cell)
        .Select(best => best.Value!);

    private static string? Describe(CellSummary cell, Spread? spread, Func<double, string> format)
    {
        string Show(double value) => double.IsFinite(value) ? format(value) : "-";
        return spread is not { } known ? null
            : cell.Runs == 1 || double.IsInfinity(known.Lower) ? Show(known.Median)
            : $"{Show(known.Median)} [{Show(known.Lower)}, {Show(known.Upper)}]";
    }
}
