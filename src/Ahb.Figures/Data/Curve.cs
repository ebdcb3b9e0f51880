using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>One method with its settings, along a figure's axes.</summary>
internal sealed record Curve(string Name, IReadOnlyList<CellSummary> Cells, Pen Pen, bool IsRecommended)
{
    /// <summary>Its name in a legend.</summary>
    public string Title => IsRecommended ? $"{Name}, recommended" : Name;
}

/// <summary>The curves of a figure: every setting of every method if they are few, and otherwise each method's best.</summary>
internal sealed class Curves
{
    private const int MostWithoutChoosing = 6;

    private readonly Selection _selection;
    private readonly IReadOnlyList<Dimension> _axes;
    private readonly List<Dimension> _compared;

    /// <param name="selection">The cells to choose from.</param>
    /// <param name="axes">The settings that vary along a curve.</param>
    public Curves(Selection selection, IReadOnlyList<Dimension> axes)
    {
        (_selection, _axes) = (selection, axes);
        _compared = [.. selection.Dimensions.Except(axes).Where(selection.IsCompared)];
        var pool = selection.HoldShared([.. axes, .. _compared]);
        var groups = Group(pool.Cells, [.. selection.Dimensions.Where(one => one.IsOwn).Except(axes).Union(_compared)]);
        IsChosen = groups.Count > MostWithoutChoosing;
        if (IsChosen)
        {
            var best = pool.Cells.Select(cell => cell.Family).Distinct()
                .SelectMany(family => pool.Only(cell => cell.Family == family).HoldOwn([.. axes, .. _compared])).ToList();
            (groups, IsChosen) = (Group(best, _compared), best.Count < pool.Cells.Count);
        }

        var colours = Colours.ByFamily(selection.Analysis);
        All = [.. groups.Select((cells, at) =>
            new Curve(
                NameOf(cells), cells, Pen.Numbered(at, colours[cells[0].Family]), cells.TrueForAll(selection.IsRecommended)))];
    }

    public IReadOnlyList<Curve> All { get; }

    /// <summary>Whether some settings of a method were left out.</summary>
    public bool IsChosen { get; }

    public List<CellSummary> Cells => [.. All.SelectMany(curve => curve.Cells)];

    /// <summary>What to say of them below the figure.</summary>
    public IEnumerable<string?> Notes =>
    [
        IsChosen ? $"The recommendation's rule picked each method's {(_compared.Count > 0 ? "other " : "")}settings." : null,
        All.Any(curve => curve.Cells.All(cell => cell.IsPastLimit)) ? "† marks a step past the theory's limit." : null,
        Caption.Held(
            _selection, Cells,
            [.. _axes.Where(axis => axis.VariesIn(Cells)), .. _compared, .. _selection.Dimensions.Where(IsInNames)]),
    ];

    /// <summary>The same, unless they are too many to tell apart.</summary>
    public static Curves Few(Selection selection, IReadOnlyList<Dimension> axes) =>
        new Curves(selection, axes) is var curves && curves.All.Count <= Pen.Count ? curves : throw new BadInputException(
            $"The figure would compare {curves.All.Count} settings, and has room for {Pen.Count}. Choose among them with "
            + "--where, as in --where method=ahb,landweber or --where label=NAME, and give it fewer values.");

    private static List<List<CellSummary>> Group(IEnumerable<CellSummary> cells, List<Dimension> by) =>
        [.. cells.GroupBy(cell => (cell.Family, Selection.Identity(cell, by))).Select(group => group.ToList())];

    private bool IsInNames(Dimension dimension) => dimension.IsOwn && !All.Any(curve => dimension.VariesIn(curve.Cells));

    private string NameOf(List<CellSummary> cells)
    {
        string family = cells[0].Family;
        string[] settings = [.. _selection.Dimensions.Except(_axes)
            .Where(one => one.IsOwn || _compared.Contains(one))
            .Select(one => one.ValuesIn(cells) is [var value] ? one.Describe(value) : null).OfType<string>()];
        return family + (settings.Length > 0 ? $" ({string.Join(", ", settings)})" : "")
            + (cells.TrueForAll(cell => cell.IsPastLimit) ? $"{Lettering.Glue}†" : "");
    }
}
