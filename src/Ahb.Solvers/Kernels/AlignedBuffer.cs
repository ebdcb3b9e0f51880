namespace Ahb.Solvers;

/// <summary>Scratch memory that starts on a cache line, never moves, and grows on demand.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineBytes = 64;

    private double[] _values = [];

    /// <summary>At least so many values, of any content. They last until a call asks for more, or this is collected.</summary>
    public double* Reserve(long length)
    {
        long padded = length + (LineBytes / sizeof(double));
        if (_values.Length < padded)
        {
            _values = GC.AllocateUninitializedArray<double>(checked((int)padded), pinned: true);
        }

        return (double*)(((nint)Unsafe.AsPointer(ref _values[0]) + LineBytes - 1) & -LineBytes);
    }
}
