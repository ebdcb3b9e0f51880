using System.Globalization;

namespace Ahb.Sweep;

/// <summary>Numbers as text, the same in every locale.</summary>
public static class Numbers
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double number) => Format(number, "R");

    /// <summary>A number for people to read: three significant digits, and whole from 100 to a million.</summary>
    public static string Brief(double number) => Math.Abs(number) switch
    {
        >= 100 and < 1e7 => Format(number, "0"),
        > 0 and < 1e-3 or >= 1e7 => Format(number, "0.00e0"),
        _ => Format(number, "G3"),
    };

    public static string Count(double count) => Format(count, count < 1e15 ? "N0" : "0.0e0");

    /// <summary>A count with its noun: "1 job", "2,000 jobs".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Bytes(double bytes) =>
        bytes >= 1 << 30 ? $"{Brief(bytes / (1 << 30))} GiB" : $"{Brief(bytes / (1 << 20))} MiB";

    public static string Duration(double seconds) => seconds switch
    {
        < 1e-3 => $"{Brief(seconds * 1e6)} µs",
        < 1 => $"{Brief(seconds * 1e3)} ms",
        < 120 => $"{Brief(seconds)} s",
        < 7200 => $"{Brief(seconds / 60)} min",
        _ => $"{Brief(seconds / 3600)} h",
    };

    /// <summary>The decimal with at most this many significant digits that is nearest to the number.</summary>
    public static double Round(double number, int digits) =>
        double.Parse(number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The natural logarithm with the same bits on every machine, for whatever decides a result.</summary>
    public static double PortableLog(double number) => Solvers.PortableMath.Log(number);

    private static string Format(double number, string format) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => number.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e'),
    };
}
