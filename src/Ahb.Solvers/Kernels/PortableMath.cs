namespace Ahb.Solvers;

/// <summary>
/// Elementary functions, good to about one unit in the last place. The C library's versions differ in the last bit
/// between machines, which a chaotic iteration magnifies; these use only operations that IEEE 754 defines exactly.
/// </summary>
internal static class PortableMath
{
    // Each constant is the nearest double, and each Rest is what that double misses.
    private const double HalfPi = Math.PI / 2;
    private const double HalfPiRest = 6.123233995736766e-17;
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;
    private const double AtanHalf = 0.4636476090008061;
    private const double AtanHalfRest = 2.2698777452961687e-17;

    // Taylor coefficients after the leading terms, in powers of the squared argument.
    private static readonly double[] AtanhSeries = Series(11, k => 1.0 / (2 * k + 3));
    private static readonly double[] AtanSeries = Series(23, k => -Sign(k) / (2 * k + 3));
    private static readonly double[] SinSeries = Series(8, k => -Sign(k) / Factorial(2 * k + 3));
    private static readonly double[] CosSeries = Series(8, k => Sign(k) / Factorial(2 * k + 4));

    // The same in powers of the argument itself.
    private static readonly double[] ExpSeries = Series(13, k => 1 / Factorial(k + 2));

    /// <summary>The exponential function, which underflows to 0 and overflows to infinity.</summary>
    public static double Exp(double x)
    {
        double bounded = Math.Clamp(x, -750, 750), doublings = Math.Round(bounded / Ln2);
        double rest = Math.FusedMultiplyAdd(-doublings, Ln2Rest, Math.FusedMultiplyAdd(-doublings, Ln2, bounded));
        return Math.ScaleB(1 + (rest + rest * rest * Horner(ExpSeries, rest)), (int)doublings);
    }

    /// <summary>The natural logarithm of a positive, finite x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Log(double x)
    {
        int exponent = Math.ILogB(x);
        double mantissa = Math.ScaleB(x, -exponent);
        if (mantissa * mantissa > 2)
        {
            mantissa /= 2;
            exponent++;
        }

        // log(1 + f) = 2 atanh(s), arranged so that the exact f carries most of the value.
        double f = mantissa - 1, s = f / (2 + f);
        double correction = s * (f - 2 * s * s * Horner(AtanhSeries, s * s));
        return Math.FusedMultiplyAdd(exponent, Ln2, f - (correction - exponent * Ln2Rest));
    }

    /// <summary>The sine, for |x| up to about 10⁶.</summary>
    public static double Sin(double x) => SinCos(x).Sin;

    /// <summary>The cosine, for |x| up to about 10⁶.</summary>
    public static double Cos(double x) => SinCos(x).Cos;

    /// <summary>Sine and cosine of an angle in degrees, exact at the multiples of 90.</summary>
    public static (double Sin, double Cos) SinCosDegrees(double degrees)
    {
        double turn = degrees % 360, quarters = Math.Round(turn / 90);
        return Rotate((turn - 90 * quarters) * (Math.PI / 180), (long)quarters);
    }

    public static double Atan(double x)
    {
        double a = Math.Abs(x);
        double angle = a switch
        {
            < 0.4375 => SmallAtan(a),
            < 0.6875 => AtanHalf + (SmallAtan((2 * a - 1) / (2 + a)) + AtanHalfRest),
            < 2.4 => HalfPi / 2 + (SmallAtan((a - 1) / (a + 1)) + HalfPiRest / 2),
            _ => HalfPi - (SmallAtan(1 / a) - HalfPiRest),
        };
        return Math.CopySign(angle, x);
    }

    private static (double Sin, double Cos) SinCos(double x)
    {
        double quarters = Math.Round(x / HalfPi);
        double rest = Math.FusedMultiplyAdd(-quarters, HalfPi, x);
        return Rotate(Math.FusedMultiplyAdd(-quarters, HalfPiRest, rest), (long)quarters);
    }

    /// <summary>Sine and cosine of x + quarters · π/2, for |x| ≤ π/4.</summary>
    private static (double Sin, double Cos) Rotate(double x, long quarters)
    {
        double square = x * x;
        double sin = x + x * square * Horner(SinSeries, square);
        double cos = 1 - (square / 2 - square * square * Horner(CosSeries, square));

        // Subtracting from zero, unlike negating, never gives −0.
        return (quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, 0 - sin),
            2 => (0 - sin, -cos),
            _ => (-cos, sin),
        };
    }

    private static double SmallAtan(double x) => x + x * x * x * Horner(AtanSeries, x * x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Horner(double[] coefficients, double x)
    {
        double sum = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            sum = sum * x + coefficients[k];
        }

        return sum;
    }

    private static double[] Series(int terms, Func<int, double> term) => [.. Enumerable.Range(0, terms).Select(term)];

    private static double Sign(int k) => k % 2 == 0 ? 1 : -1;

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
}
