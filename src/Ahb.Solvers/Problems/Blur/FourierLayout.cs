namespace Ahb.Solvers;

/// <summary>
/// Where an image lies in the complex array whose cyclic convolution gives its blur. The kernel is real, so the image's
/// left half can be the real part and its right half the imaginary part, each with the margin that the kernel reaches.
/// </summary>
internal sealed class FourierLayout
{
    private readonly BlurAxis _down;
    private readonly BlurAxis _across;

    // A periodic axis of a good length is cyclic as it is, and needs no margin.
    private readonly bool _wrapsDown;
    private readonly bool _wrapsAcross;

    public FourierLayout(BlurAxis down, BlurAxis across)
    {
        (_down, _across) = (down, across);
        long halved = FourierTransform.LengthFor(Half + (long)across.Taps - 1);
        (_wrapsDown, _wrapsAcross) = (CanWrap(down), CanWrap(across) && across.Pixels <= halved);
        Rows = _wrapsDown ? down.Pixels : FourierTransform.LengthFor(down.Pixels + (long)down.Taps - 1);
        Columns = _wrapsAcross ? across.Pixels : halved;
    }

    public long Rows { get; }

    public long Columns { get; }

    private int Half => (_across.Pixels + 1) / 2;

    /// <summary>The rows of the array, filled up to a length; with the margins, or only those of the result.</summary>
    public LineMap RowMap(bool withMargins, int length) => _wrapsDown
        ? new(_down, 0, 0, length)
        : new(withMargins ? _down : _down with { Boundary = BlurBoundary.Zero }, _down.Last, -_down.First, length);

    /// <summary>The same for the columns: the image's column in the real part, and then the one in the imaginary part.</summary>
    public int[] ColumnMap(bool withMargins, int length) =>
        [.. Enumerable.Range(0, 2 * length).Select(index => ColumnAt(index / 2, index % 2, withMargins))];

    private static bool CanWrap(BlurAxis axis) =>
        axis.Boundary == BlurBoundary.Periodic && FourierTransform.LengthFor(axis.Pixels) == axis.Pixels;

    private int ColumnAt(int place, int part, bool withMargins)
    {
        if (_wrapsAcross)
        {
            return part == 0 && place < _across.Pixels ? place : BlurAxis.Nowhere;
        }

        int start = part * Half, end = Math.Min(start + Half, _across.Pixels), position = start + place - _across.Last;
        bool isUsed = withMargins ? position < end - _across.First : position >= start && position < end;
        return isUsed ? _across.PixelAt(position) : BlurAxis.Nowhere;
    }
}
