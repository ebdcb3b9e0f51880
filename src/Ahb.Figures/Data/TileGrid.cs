using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>The cells of a heat map by their places: one method over two settings, or the methods over one.</summary>
internal sealed record TileGrid(Scale X, Scale Y, Dictionary<(int Column, int Row), CellSummary> Cells, IEnumerable<string?> Notes)
{
    private const string Methods = "method";

    /// <summary>An axis that is not named is the first that is left: a method's own settings, the shared ones, the noise.</summary>
    public static TileGrid Of(Selection selection, string? xName, string? yName)
    {
        Dimension? Find(string? name, string option) => name is null or Methods ? null : selection.Find(name, option);
        var (x, y) = (Find(xName, "--x"), Find(yName, "--y"));
        if (xName is not null && (xName == yName || (x is not null && x == y)))
        {
            throw new BadInputException($"--x and --y both name {xName}. Change or remove one of them.");
        }

        Dimension[] given = [.. new[] { x, y }.OfType<Dimension>()];
        var families = selection.Cells.Where(cell => given.All(one => one.Of(cell) is not null)).GroupBy(cell => cell.Family)
            .Where(family => given.All(one => one.VariesIn(family))).ToList();
        if (families.Count == 0)
        {
            throw new BadInputException(
                $"No method has several values of {Words.List([.. given.Select(one => one.Name)])}. Choose another --x or --y.");
        }

        var kept = families.SelectMany(family => family).ToHashSet();
        selection = selection.Only(kept.Contains);
        List<Dimension> Left(IEnumerable<CellSummary> cells) => [.. selection.Dimensions.Except(given).Where(one => one.VariesIn(cells))];
        var mappable = families.Where(family => given.Length + Left(family).Count >= 2).Select(family => family.Key).ToList();
        if (xName == Methods || yName == Methods || mappable.Count == 0 || (given.Length == 0 && FitsInRows(selection)))
        {
            var axis = given.FirstOrDefault() ?? Left(selection.Cells).FindLast(one => !one.IsOwn) ?? throw TooFewAxes();
            return xName == Methods || y is not null ? OfMethods(selection, axis).Transposed() : OfMethods(selection, axis);
        }

        selection = selection.Only(cell => mappable.Contains(cell.Family));
        string method = selection.Anchor.Family;
        selection = selection.Only(cell => cell.Family == method);
        var left = new Queue<Dimension>(Left(selection.Cells));
        y ??= left.Dequeue();
        return OfSettings(selection, x ?? left.Dequeue(), y);
    }

    private static BadInputException TooFewAxes() => new("A heat map needs two axes: two swept settings, or the methods and one "
        + "setting that they share. Sweep another or loosen --where, or make a noise or course figure.");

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
            rows.Index().SelectMany(row => row.Item.Cells, (row, cell) => ((values.IndexOf(axis.Of(cell)!), row.Index), cell)).ToDictionary(),
            curves.Notes);
    }

    private static TileGrid OfSettings(Selection selection, Dimension x, Dimension y)
    {
        var cells = selection.Only(cell => x.Of(cell) is not null && y.Of(cell) is not null) is { Cells.Count: > 0 } both
            ? both.HoldShared([x, y]).HoldOwn([x, y])
            : throw new BadInputException($"No setting has both {x.Name} and {y.Name}. Choose other axes with --x and --y.");
        var (columns, rows) = (x.ValuesIn(cells), y.ValuesIn(cells));
        return new(
            x.ScaleOfNames(columns),
            y.ScaleOfNames(rows),
            cells.ToDictionary(cell => (columns.IndexOf(x.Of(cell)!), rows.IndexOf(y.Of(cell)!))),
            [Caption.Held(selection, cells, [x, y], $"method={cells[0].Family}")]);
    }

    private TileGrid Transposed() => new(Y, X, Cells.ToDictionary(tile => (tile.Key.Row, tile.Key.Column), tile => tile.Value), Notes);
}
