namespace Ahb.Solvers;

/// <summary>A sharp image with edges, smooth parts and fine detail, in values from 0 to 1. It stretches to any shape.</summary>
internal static class TestCard
{
    /// <summary>The pixels column by column, each taken at its centre. One column gives a signal with such features.</summary>
    public static double[] Draw(int rows, int columns)
    {
        var pixels = new double[rows * columns];
        for (int at = 0; at < pixels.Length; at++)
        {
            double x = ((at / rows) + 0.5) / columns, y = ((at % rows) + 0.5) / rows;
            pixels[at] = columns == 1 ? Signal(y) : Image(x, y);
        }

        return pixels;
    }

    private static double Signal(double t) => t switch
    {
        >= 0.06 and < 0.2 => 1,
        >= 0.5 and < 0.64 => 0.2 + (5 * (t - 0.5)),
        >= 0.7 and < 0.95 => Bars((t - 0.7) / 0.25, 5),
        _ => 0.8 * Hill(Square((t - 0.35) / 0.12)),
    };

    // A house under a ring of light, with a fence whose posts narrow, and stars. The sky is black, so that bounds matter.
    private static double Image(double x, double y)
    {
        double fromSun = Square(x - 0.74) + Square(y - 0.26);
        return (x, y) switch
        {
            ( >= 0.24 and < 0.32, >= 0.62 and < 0.8) => 0.1,
            ( >= 0.14 and < 0.2 or >= 0.36 and < 0.42, >= 0.55 and < 0.63) => 1,
            ( >= 0.1 and < 0.46, >= 0.48 and < 0.8) => 0.55,
            (_, < 0.48) when y - 0.26 > Math.Abs(x - 0.28) => 0.85,
            ( >= 0.52 and < 0.96, >= 0.62 and < 0.8) => 0.9 * Bars((x - 0.52) / 0.44, 9),
            (_, >= 0.8) => 0.15 + (0.35 * x),
            _ when fromSun > Square(0.17) && fromSun < Square(0.185) => 0.7,
            _ when IsStar(x, y, 0.08, 0.1, 0.02) || IsStar(x, y, 0.22, 0.14, 0.014) || IsStar(x, y, 0.34, 0.07, 0.01)
                || IsStar(x, y, 0.44, 0.19, 0.007) || IsStar(x, y, 0.465, 0.19, 0.007) => 1,
            _ => Hill(fromSun / Square(0.16)),
        };
    }

    private static bool IsStar(double x, double y, double atX, double atY, double radius) =>
        Square(x - atX) + Square(y - atY) < Square(radius);

    /// <summary>Bars between t = 0 and 1 that get narrower.</summary>
    private static double Bars(double t, int count) => (count * t * (1 + (3 * t)) / 4 % 1) < 0.5 ? 1 : 0;

    private static double Hill(double squaredDistance) => Square(Math.Max(0, 1 - squaredDistance));

    private static double Square(double x) => x * x;
}
