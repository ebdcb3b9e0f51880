namespace Ahb.Solvers;

/// <summary>The plain sum over the kernel's non-zeros, for small or sparse kernels.</summary>
internal sealed unsafe class DirectConvolution : Convolution
{
    private const double WorkOfCopies = 12;

    private readonly (AxisPass Down, AxisPass Across) _forward;
    private readonly (AxisPass Down, AxisPass Across) _adjoint;
    private readonly (int Row, int Column)[] _taps;
    private readonly double[] _weights;
    private readonly nint _rows;
    private readonly nint _columns;
    private readonly nint _lineLength;

    private DirectConvolution(BlurKernel kernel)
    {
        _forward = (new(kernel.Down, isAdjoint: false), new(kernel.Across, isAdjoint: false));
        _adjoint = (new(kernel.Down, isAdjoint: true), new(kernel.Across, isAdjoint: true));
        _taps = [.. kernel.Weights().Select(tap => (tap.Row, tap.Column))];
        _weights = [.. kernel.Weights().Select(tap => tap.Weight)];
        (_rows, _columns, _lineLength) = (kernel.Down.Pixels, kernel.Across.Pixels, (nint)AxisPass.LongestLine(kernel.Down));
    }

    public static BlurPlan Plan(BlurKernel kernel)
    {
        double taps = kernel.NonZeros;
        long line = AxisPass.LongestLine(kernel.Down);
        return new(
            (taps + WorkOfCopies) * kernel.Down.Pixels * kernel.Across.Pixels,
            (line * (kernel.Across.Pixels + 2)) + (long)taps,
            (2 * sizeof(double) * taps) + (4.0 * sizeof(int) * (line + AxisPass.LongestLine(kernel.Across))),
            () => new DirectConvolution(kernel));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(double* image, double* result, double* scratch, bool isAdjoint)
    {
        (AxisPass down, AxisPass across) = isAdjoint ? _adjoint : _forward;

        // A line of zeros stands before the extended columns, at the index of no column.
        double* sums = scratch, extended = scratch + (2 * _lineLength);
        var lines = (double**)(extended + (_columns * _lineLength));
        new Span<double>(extended + (BlurAxis.Nowhere * _lineLength), (int)_lineLength).Clear();
        for (nint column = 0; column < _columns; column++)
        {
            down.Source.Gather(image + (column * _rows), extended + (column * _lineLength));
        }

        for (int place = 0; place < across.Target.Length; place++)
        {
            for (int tap = 0; tap < _taps.Length; tap++)
            {
                int column = across.Source[place + across.Shift(_taps[tap].Column)];
                lines[tap] = extended + (column * _lineLength) + down.Shift(_taps[tap].Row);
            }

            TapSum.Compute(_weights, lines, sums, down.Target.Length);
            down.Target.AddTo(sums, result + (across.Target[place] * _rows));
        }
    }
}
