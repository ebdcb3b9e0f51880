using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>A setting as a figure's axis, as what tells its curves apart, or as something that it holds fixed.</summary>
/// <param name="Key">The setting.</param>
/// <param name="Naming">Gives its symbol and its short values.</param>
/// <param name="Families">For a method's own setting, the methods that sweep it.</param>
internal sealed record Dimension(string Key, Naming Naming, HashSet<string>? Families = null)
{
    public bool IsNoise => Key is Keys.AbsoluteNoise or Keys.RelativeNoise;

    /// <summary>Whether it belongs to a method, and is not shared by all.</summary>
    public bool IsOwn => Families is not null;

    /// <summary>The name of its column.</summary>
    public string Name => Naming.ColumnOf(Key);

    public string Title => Key == Keys.RelativeNoise ? "relative noise" : Naming.Of(Key);

    /// <summary>The settings that a study sweeps, the methods' own first, and last the noise.</summary>
    public static List<Dimension> AllOf(Analysis analysis)
    {
        // A default that differs between problems does not make two methods of one.
        var naming = analysis.Naming;
        var own = analysis.Study.Grid.Choices.GroupBy(choice => choice.Stated.Family, choice => choice.Stated)
            .SelectMany(family => naming.KeysOf(family.Key)
                .Where(key => family.DistinctBy(stated => stated.Find(key)).Skip(1).Any())
                .Select(key => (Key: key, Family: family.Key)))
            .GroupBy(swept => swept.Key, swept => swept.Family);
        bool isRelative = analysis.Cells[0].Settings.Find(Keys.RelativeNoise) is not null;
        return
        [
            .. own.Select(families => new Dimension(families.Key, naming, [.. families])),
            .. naming.SharedKeys.Select(key => new Dimension(key, naming)),
            new(isRelative ? Keys.RelativeNoise : Keys.AbsoluteNoise, naming),
        ];
    }

    /// <summary>Whether a user means it by a name: its column's, or its full key.</summary>
    public bool IsCalled(string name) => name == Name || name == Key || name == Key.Replace('.', '_');

    /// <summary>The same, but μ₀ may also stand for its share of the limit, as the column mu0 follows from that.</summary>
    public bool Serves(string name) => IsCalled(name) || (Key == Keys.Mu0Fraction && name == "mu0");

    /// <summary>Null where it does not apply. A μ₀ that follows from its share of the limit is no setting of its own.</summary>
    public Value? Of(CellSummary cell) =>
        Families?.Contains(cell.Family) == false || (Key == Keys.Mu0 && cell.Settings.Find(Keys.Mu0Fraction) is not null)
            ? null
            : cell.Settings.Find(Key);

    /// <summary>Numbers by size, and words in the study's order.</summary>
    public List<Value> ValuesIn(IEnumerable<CellSummary> cells) =>
        [.. cells.Select(Of).OfType<Value>().Distinct().OrderBy(value => value.Number)];

    public bool VariesIn(IEnumerable<CellSummary> cells) => ValuesIn(cells).Count > 1;

    public string Label(Value value) => Naming.Of(Key, value) is var text && value.HasNumber ? text.Replace("e-0", "e-") : text;

    /// <summary>Such as "β=0.9".</summary>
    public string Describe(Value value) => $"{Title.Replace(' ', Lettering.Glue)}={Label(value)}";

    /// <summary>An axis with one place for each value.</summary>
    public Scale ScaleOfNames(List<Value> values) =>
        Scale.OfNames(Title, values.ConvertAll(Label), areWords: values.Exists(value => !value.HasNumber));
}
