namespace Ahb.Reports;

/// <summary>A median with its lower and upper quartiles.</summary>
internal readonly record struct Spread(double Lower, double Median, double Upper)
{
    public static Spread Of(IEnumerable<double> values) => Sorting(values.ToArray());

    /// <summary>The spread of values that may be reordered.</summary>
    public static Spread Sorting(Span<double> values)
    {
        values.Sort();
        return new(Quantile(values, 0.25), Quantile(values, 0.5), Quantile(values, 0.75));
    }

    /// <summary>Linear interpolation, as in NumPy and R. MathNet's gives NaN next to an infinite value.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double share)
    {
        double position = share * (sorted.Length - 1);
        double below = sorted[(int)Math.Floor(position)];
        double above = sorted[(int)Math.Ceiling(position)];
        return below == above ? below : below + ((position - Math.Floor(position)) * (above - below));
    }
}
