using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>The cells of a heat map by their places: one method over two settings, or the methods over one.</summary>
internal sealed record TileGrid(
    Scale X, Scale Y, Dictionary<(int Column, int Row), CellSummary> Cells, IEnumerable<string?> Notes)
{
    private const string Methods = "method";

    /// <summary>An axis not named is the first that is left: a method's own settings, the shared ones, the noise.</summary>
    public static TileGrid Of(Selection selection, string? xName, string? yName)
    {
        Dimension? Find(string? name, string option) => name is null or Methods ? null : selection.Find(name, option);
        var (x, y) = (Find(xName, "--x"), Find(yName, "--y"));
        if (xName is not null && (xName == yName || (x is not null && x == y)))
        {
            throw new BadInputException($"--x and --y both name {xName}. Change or remove one of them.");
        }

        Dimension[] given = [.. new[] { x, y }.OfType<Dimension>()];
        bool byMethods = xName == Methods || yName == Methods || (given.Length == 0 && FitsInRows(selection));
        var families = selection.Cells.GroupBy(cell => cell.Family).OrderBy(family => family.Key != selection.Anchor.Family);
        foreach (var family in byMethods ? [] : families.ToList())
        {
            var swept = selection.Dimensions.Where(one => one.VariesIn(family)).ToList();
            var pairs = (y is null ? swept : [y]).SelectMany(_ => x is null ? swept : [x], (row, column) => (X: column, Y: row));
            if (pairs.FirstOrDefault(pair => AreCrossed(pair.X, pair.Y, family)) is ({ } across, { } up))
            {
                return OfSettings(selection.Only(cell => cell.Family == family.Key), across, up);
            }
        }

        var axis = given.Length == 2
            ? throw new BadInputException($"No method has several values of both {x!.Name} and {y!.Name}. Choose other axes.")
            : given.FirstOrDefault() ?? selection.Dimensions.LastOrDefault(one => !one.IsOwn && one.VariesIn(selection.Cells));
        var rows = OfMethods(selection.Only(cell => axis?.Of(cell) is not null), axis ?? throw TooFewAxes());
        return xName == Methods || y is not null ? rows.Transposed() : rows;
    }

    // κ and the regularizer are not, if only one regularizer has a κ.
    private static bool AreCrossed(Dimension x, Dimension y, IEnumerable<CellSummary> cells) =>
        x != y && x.VariesIn(cells.Where(cell => y.Of(cell) is not null))
            && y.VariesIn(cells.Where(cell => x.Of(cell) is not null));

    private static BadInputException TooFewAxes() => new("A heat map needs two axes: two swept settings, or the methods and one "
        + "setting that they share. Sweep another or loosen --where, or make a course figure.");

    // Then one map shows the whole study, and not only one method.
    private static bool FitsInRows(Selection selection) =>
        selection.Dimensions.Count(one => !one.IsOwn && one.VariesIn(selection.Cells)) == 1
        && selection.Cells.DistinctBy(cell => cell.Method).Count() <= 6
        && selection.Cells.DistinctBy(cell => cell.Family).Count() > 1;

    private static TileGrid OfMethods(Selection selection, Dimension axis)
    {
        var curves = new Curves(selection, [axis]);
        var (values, rows) = (axis.ValuesIn(curves.Cells), curves.All.Reverse().ToList());
        return rows.Count < 2 ? throw TooFewAxes() : new(
            axis.ScaleOfNames(values),
            Scale.OfNames("", rows.ConvertAll(row => row.Name), areWords: true),
            rows.Index().SelectMany(row => row.Item.Cells, (row, cell) => ((values.IndexOf(axis.Of(cell)!), row.Index), cell))
                .ToDictionary(),
            curves.Notes);
    }

    private static TileGrid OfSettings(Selection selection, Dimension x, Dimension y)
    {
        var cells = selection.Only(cell => x.Of(cell) is not null && y.Of(cell) is not null).HoldShared([x, y]).HoldOwn([x, y]);
        var (columns, rows) = (x.ValuesIn(cells), y.ValuesIn(cells));
        return new(
            x.ScaleOfNames(columns),
            y.ScaleOfNames(rows),
            cells.ToDictionary(cell => (columns.IndexOf(x.Of(cell)!), rows.IndexOf(y.Of(cell)!))),
            [Caption.Held(selection, cells, [x, y], $"method={cells[0].Family}")]);
    }

    private TileGrid Transposed() =>
        new(Y, X, Cells.ToDictionary(tile => (tile.Key.Row, tile.Key.Column), tile => tile.Value), Notes);
}
