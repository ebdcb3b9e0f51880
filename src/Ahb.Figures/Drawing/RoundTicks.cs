using System.Globalization;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>Sets of round numbers for an axis, from the densest to the sparsest.</summary>
internal static class RoundTicks
{
    private const int Most = 8;
    private const int Digits = 12;

    private static readonly double[] Round = [1, 2, 5];
    private static readonly int[] DecadeStrides = [1, 2, 3, 5, 10, 20, 50, 100, 200];

    public static IEnumerable<Tick[]> Of(Scale scale) =>
        (scale.IsLog && InDecades(scale, Round, 1).Length >= 3 ? Logarithmic(scale) : Even(scale))
        .Where(values => values.Length is > 0 and <= Most)
        .Select(Labelled);

    /// <summary>The places of the small ticks of a logarithmic axis.</summary>
    public static double[] Minor(Scale scale) =>
        scale.IsLog && scale.Max / scale.Min is > 10 and < 1e7 ? InDecades(scale, [1, 2, 3, 4, 5, 6, 7, 8, 9], 1) : [];

    private static IEnumerable<double[]> Logarithmic(Scale scale) => DecadeStrides.Select(stride => InDecades(scale, [1], stride))
        .Prepend(InDecades(scale, [1], 1).Length >= 3 ? [] : InDecades(scale, Round, 1));

    private static double[] InDecades(Scale scale, double[] factors, int stride)
    {
        int first = (int)Math.Floor(Math.Log10(scale.Min)), last = (int)Math.Ceiling(Math.Log10(scale.Max));
        return Inside(scale, Enumerable.Range(first, last - first + 1).Where(power => power % stride == 0)
            .SelectMany(_ => factors, (power, factor) => factor * Math.Pow(10, power)));
    }

    private static IEnumerable<double[]> Even(Scale scale) =>
        Enumerable.Range((int)Math.Floor(Math.Log10(scale.Max - scale.Min)) - 1, 3)
        .SelectMany(_ => Round, (power, factor) => factor * Math.Pow(10, power))
        .Select(step =>
            Inside(scale, Enumerable.Range(0, 4 * Most).Select(at => ((Math.Floor(scale.Min / step) + at) * step) + 0.0)));

    private static double[] Inside(Scale scale, IEnumerable<double> values) => [.. values.Where(double.IsFinite)
        .Select(value => Numbers.Round(value, Digits)).Where(value => value >= scale.Min && value <= scale.Max)];

    private static Tick[] Labelled(double[] values)
    {
        double[] sizes = [.. values.Where(value => value != 0).Select(Math.Abs)];
        bool arePowers = sizes.Length > 2 && sizes.All(size => Numbers.Round(Math.Log10(size), Digits) % 1 == 0);
        bool plain = sizes.All(size => arePowers ? size is >= 0.01 and <= 1000 : size is >= 1e-4 and < 1e6);
        return [.. values.Select(value =>
            new Tick(value, (plain || value == 0 ? Numbers.Exact(value) : WithPower(value)).Replace('-', '−')))];
    }

    private static string WithPower(double value)
    {
        string[] parts = value.ToString("0.###########e0", CultureInfo.InvariantCulture).Split('e');
        string power = string.Concat(parts[1].Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
        return (parts[0] == "1" ? "" : $"{parts[0]}×") + $"10{power}";
    }
}
