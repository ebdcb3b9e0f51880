using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>The cells that --where leaves, and the slices through them that hold settings at the recommended choice.</summary>
/// <param name="analysis">The study.</param>
/// <param name="cells">At least one.</param>
/// <param name="where">What left them.</param>
internal sealed class Selection(Analysis analysis, IReadOnlyList<CellSummary> cells, RowFilter where)
{
    public Analysis Analysis => analysis;

    public IReadOnlyList<CellSummary> Cells => cells;

    public IReadOnlyList<Dimension> Dimensions { get => field ??= Dimension.AllOf(analysis); private init; }

    public Dimension Noise => Dimensions[^1];

    /// <summary>The cell whose settings are held.</summary>
    public CellSummary Anchor => field ??= Leading(cells);

    /// <summary>The filter if it picks by results, which a reader must know, since that can hide the failures.</summary>
    public RowFilter? FilterOnResults =>
        where.Columns.Intersect(Quantity.Results(analysis).Select(result => result.Column.Name)).Any() ? where : null;

    private Settings? Pick => field ??= analysis.Recommendation.Overall.Leading?.Stated;

    private HashSet<CellSummary> Recommended => field ??=
        analysis.Recommendation.Recommended is { } pick ? [.. analysis.CellsOf(pick.Choice)] : [];

    public bool IsRecommended(CellSummary cell) => Recommended.Contains(cell);

    /// <summary>Whether --where names it, and leaves several of its values to compare.</summary>
    public bool IsCompared(Dimension dimension) => where.Columns.Any(dimension.Serves) && dimension.VariesIn(cells);

    public Selection Only(Func<CellSummary, bool> keeps) => With([.. cells.Where(keeps)]);

    /// <summary>The swept setting that an option names.</summary>
    public Dimension Find(string name, string option)
    {
        var swept = Dimensions.Where(dimension => dimension.VariesIn(cells)).ToList();
        string remedy = swept.Count == 0 ? "No setting has several here: sweep one in the study file, or loosen --where."
            : $"These have several: {string.Join(", ", swept.Select(dimension => dimension.Name))}.";
        var tie = analysis.Naming.Followers.FirstOrDefault(one => new Dimension(one.Key, analysis.Naming).Serves(name));
        return swept.Find(dimension => dimension.IsCalled(name))
            ?? swept.Find(dimension => dimension.Serves(name))
            ?? throw new BadInputException(tie.Value is { } leader
                ? $"{name} goes together with {SettingColumns.NameOf(leader)}, so it is no axis of its own. "
                    + $"Use {option} {SettingColumns.NameOf(leader)}."
                : $"{option} needs a setting with several values, and '{name}' is none in {analysis.Study.Name}"
                + $"{(where.IsEmpty ? "" : " with this --where")}. {remedy}");
    }

    /// <summary>The cells of all methods that have the anchor's shared settings, apart from those that vary.</summary>
    public Selection HoldShared(IReadOnlyList<Dimension> varying) =>
        With(Hold(cells, [.. varying.Where(one => !one.IsOwn)], own: false));

    /// <summary>The cells of the anchor's method that have its own settings, apart from those that vary.</summary>
    public List<CellSummary> HoldOwn(IReadOnlyList<Dimension> varying) =>
        Hold([.. cells.Where(cell => cell.Family == Anchor.Family)], varying, own: true);

    /// <summary>What some settings are in a cell, as a key to group by.</summary>
    public static string Identity(CellSummary cell, IEnumerable<Dimension> dimensions) =>
        string.Join('\0', dimensions.Select(dimension => dimension.Of(cell)?.Identity));

    /// <summary>The rule of the recommendation, for the choices and situations that these cells have.</summary>
    public Answer AnswerAmong(IReadOnlyList<CellSummary> among)
    {
        var (grid, kept) = (analysis.Study.Grid, among.ToHashSet());
        List<Situation> situations = [.. among.Select(cell => grid.SituationOf(cell.Index)).Distinct().OrderBy(one => one.Index)];
        return among.Count == analysis.Cells.Count ? analysis.Recommendation.Overall : new(
            analysis.Recommendation.Evidence,
            [.. grid.Choices.Where(choice => analysis.CellsOf(choice, situations).Any(kept.Contains))],
            situations);
    }

    private Selection With(IReadOnlyList<CellSummary> fewer) => new(analysis, fewer, where) { Dimensions = Dimensions };

    private List<CellSummary> Hold(IReadOnlyList<CellSummary> among, IReadOnlyList<Dimension> varying, bool own)
    {
        var held = Dimensions.Where(dimension => dimension.IsOwn == own).Except(varying).ToList();
        bool Agrees(CellSummary cell) =>
            held.TrueForAll(one => one.Of(cell) is not { } value || one.Of(Anchor)?.Equals(value) != false);
        int Differences(CellSummary cell) => held.Count(one => !Equals(one.Of(cell), one.Of(Anchor)));

        // A default can follow a varying setting, as η follows the problem. Then no cell of the study agrees, and the nearest
        // stands in. One that is only missing, or that --where removed, has to stay a gap.
        bool mayFollow = analysis.Cells.Count == analysis.Study.CellCount && !varying.Any(one => one.IsOwn);
        var agreeing = analysis.Cells.Where(cell => (!own || cell.Family == Anchor.Family) && Agrees(cell))
            .Select(cell => Identity(cell, varying)).ToHashSet();
        return [.. among.GroupBy(cell => Identity(cell, varying))
            .Where(place => place.Any(Agrees) || (mayFollow && !agreeing.Contains(place.Key)))
            .SelectMany(place => place.GroupBy(cell => Identity(cell, held))
                .MinBy(same => (!Agrees(same.First()), Differences(same.First())))!)
            .OrderBy(cell => cell.Index)];
    }

    // Of the cells nearest to the study's pick, the best choice's. Like the report, at its lowest noise and the true δ.
    private CellSummary Leading(IReadOnlyList<CellSummary> among)
    {
        var nearest = among.GroupBy(DistanceFromPick).MinBy(same => same.Key)!.ToList();
        var leading = AnswerAmong(nearest).Leading is { } choice ? analysis.CellsOf(choice).Intersect(nearest).ToList() : [];
        return (leading.Count > 0 ? leading : nearest)
            .MinBy(cell => (!cell.IsAlwaysGood, cell.Settings.Number(Keys.DeltaFactor) != 1, cell.Settings.NoiseLevel))!;
    }

    // Another method's own settings say nothing about the pick's, even if they have the same names.
    private (bool IsOtherMethod, int Differences) DistanceFromPick(CellSummary cell)
    {
        var pick = Pick ?? cell.Settings;
        bool isOther = cell.Family != pick.Family;
        return (isOther, pick.Entries.Count(entry =>
            !(isOther && Keys.TableOf(entry.Key) == "method") && !entry.Value.Equals(cell.Settings.Find(entry.Key))));
    }
}
