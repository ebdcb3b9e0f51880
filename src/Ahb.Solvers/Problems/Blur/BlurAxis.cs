namespace Ahb.Solvers;

/// <summary>
/// One direction of a blur: y[i] = Σ k[d − First] x[i − d] over the offsets First ≤ d ≤ Last, which include 0.
/// </summary>
internal readonly record struct BlurAxis(int Pixels, int First, int Last, BlurBoundary Boundary)
{
    /// <summary>In place of an index: there is nothing here.</summary>
    public const int Nowhere = -1;

    public int Taps => Last - First + 1;

    private int Period => Boundary == BlurBoundary.Reflect ? 2 * Pixels : Pixels;

    /// <summary>
    /// The axis for a kernel with these offsets. It has at most twice as many taps as pixels, since further offsets
    /// repeat nearer ones or meet only zeros.
    /// </summary>
    public static BlurAxis Fitting(int pixels, int first, int last, BlurBoundary boundary)
    {
        var axis = new BlurAxis(pixels, Math.Min(first, 0), Math.Max(last, 0), boundary);
        return boundary == BlurBoundary.Zero
            ? axis with { First = Math.Max(axis.First, 1 - pixels), Last = Math.Min(axis.Last, pixels - 1) }
            : axis.Taps > axis.Period ? axis with { First = -(axis.Period / 2), Last = (axis.Period - 1) / 2 } : axis;
    }

    /// <summary>The tap that acts as an offset does, if any.</summary>
    public int TapAt(int offset) => Boundary != BlurBoundary.Zero ? Modulo(offset - First, Period)
        : offset >= First && offset <= Last ? offset - First : Nowhere;

    /// <summary>The pixel that is seen at a position, which may lie beyond the edge.</summary>
    public int PixelAt(int position)
    {
        if (Boundary == BlurBoundary.Zero)
        {
            return position >= 0 && position < Pixels ? position : Nowhere;
        }

        int turned = Modulo(position, Period);
        return turned < Pixels ? turned : Period - 1 - turned;
    }

    public static int Modulo(int value, int period) => ((value % period) + period) % period;
}
