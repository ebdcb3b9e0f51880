namespace Ahb.Figures;

internal readonly record struct Tick(double Value, string Label);

/// <summary>An axis: its range, and labels that leave room between them.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Min">Its lower end.</param>
/// <param name="Max">Its upper end.</param>
/// <param name="IsLog">Whether it is logarithmic.</param>
internal sealed record Scale(string Title, double Min, double Max, bool IsLog)
{
    private const double Padding = 0.06;
    private const double NarrowestFactor = 1.1;

    /// <summary>The names of the places 0, 1, 2 and so on; null for an axis of numbers.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Whether the names are words, which unlike numbers cannot be guessed from their neighbours.</summary>
    public bool HasWords { get; init; }

    /// <summary>Holds all the finite values. It is logarithmic if that is wished and they are all positive.</summary>
    public static Scale Around(string title, IEnumerable<double> values, bool log, double padding = Padding)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(1)];
        var (min, max) = (finite.Min(), finite.Max());
        log &= min > 0;

        // Without a least width, differences in the last digits would look large.
        double widening = log ? Math.Sqrt(Math.Max(1, NarrowestFactor * min / max))
            : max - min > 1e-6 * Math.Abs(max) ? 0 : max == 0 ? 1 : 0.05 * Math.Abs(max);
        var tight =
            log ? new Scale(title, min / widening, max * widening, true) : new(title, min - widening, max + widening, false);
        return tight with { Min = tight.At(-padding), Max = tight.At(1 + padding) };
    }

    public static Scale OfNames(string title, IReadOnlyList<string> names, bool areWords) =>
        new(title, -0.5, names.Count - 0.5, false) { Names = names, HasWords = areWords };

    /// <summary>How far along a value lies, from 0 to 1.</summary>
    public double ShareOf(double value) =>
        IsLog ? (Math.Log(value) - Math.Log(Min)) / (Math.Log(Max) - Math.Log(Min)) : (value - Min) / (Max - Min);

    public double At(double share) => IsLog
        ? Math.Clamp(Math.Exp(double.Lerp(Math.Log(Min), Math.Log(Max), share)), double.Epsilon, double.MaxValue)
        : double.Lerp(Min, Max, share);

    /// <summary>The most ticks that fit.</summary>
    /// <param name="length">The length of the axis in points.</param>
    /// <param name="room">How much of that a label needs.</param>
    public Tick[] Ticks(double length, Func<string, double> room) =>
        (Names is null ? RoundTicks.Of(this) : Enumerable.Range(1, Names.Count).Select(EveryNthName))
        .FirstOrDefault(ticks => ticks.Zip(ticks.Skip(1)).All(pair =>
            length * (ShareOf(pair.Second.Value) - ShareOf(pair.First.Value))
                >= (room(pair.First.Label) + room(pair.Second.Label)) / 2)) ?? [];

    private Tick[] EveryNthName(int stride) =>
        [.. Names!.Select((name, at) => new Tick(at, name)).Where((_, at) => at % stride == 0)];
}
