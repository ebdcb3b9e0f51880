namespace Ahb.Solvers;

/// <summary>
/// For a kernel that is a product: each column of the result is a sum of the image's columns, which is then blurred along
/// itself while it is in the cache.
/// </summary>
internal sealed unsafe class SeparableConvolution : Convolution
{
    private const double WorkOfCopies = 10;
    private const int ScratchLines = 4;

    private readonly (AxisPass Down, AxisPass Across) _forward;
    private readonly (AxisPass Down, AxisPass Across) _adjoint;
    private readonly (double[] Down, double[] Across) _weights;
    private readonly int _rows;
    private readonly nint _lineLength;

    private SeparableConvolution(BlurKernel kernel)
    {
        _forward = (new(kernel.Down, isAdjoint: false), new(kernel.Across, isAdjoint: false));
        _adjoint = (new(kernel.Down, isAdjoint: true), new(kernel.Across, isAdjoint: true));
        _weights = kernel.Factors!.Value;
        (_rows, _lineLength) = (kernel.Down.Pixels, (nint)AxisPass.LongestLine(kernel.Down));
    }

    public static BlurPlan? Plan(BlurKernel kernel)
    {
        long taps = kernel.Down.Taps + (long)kernel.Across.Taps, line = AxisPass.LongestLine(kernel.Down);
        return kernel.Factors is null ? null : new(
            (taps + WorkOfCopies) * kernel.Down.Pixels * kernel.Across.Pixels,
            (ScratchLines * line) + taps,
            4.0 * sizeof(int) * (line + AxisPass.LongestLine(kernel.Across)),
            () => new SeparableConvolution(kernel));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(double* image, double* result, double* scratch, bool isAdjoint)
    {
        (AxisPass down, AxisPass across) = isAdjoint ? _adjoint : _forward;
        double* zeros = scratch, mixed = zeros + _lineLength, extended = mixed + _lineLength, sums = extended + _lineLength;
        double** shifted = (double**)(scratch + (ScratchLines * _lineLength)), columns = shifted + _weights.Down.Length;
        int aligned = _rows % 4 == 0 ? (int)((-(nint)image / sizeof(double)) & (Lanes.Count - 1)) : 0;
        new Span<double>(zeros, _rows).Clear();
        for (int tap = 0; tap < _weights.Down.Length; tap++)
        {
            shifted[tap] = extended + down.Shift(tap);
        }

        for (int place = 0; place < across.Target.Length; place++)
        {
            for (int tap = 0; tap < _weights.Across.Length; tap++)
            {
                nint column = across.Source[place + across.Shift(tap)];
                columns[tap] = column == BlurAxis.Nowhere ? zeros : image + (column * _rows);
            }

            TapSum.Compute(_weights.Across, columns, mixed, _rows, aligned);
            down.Source.Gather(mixed, extended);
            TapSum.Compute(_weights.Down, shifted, sums, down.Target.Length);
            down.Target.AddTo(sums, result + ((nint)across.Target[place] * _rows));
        }
    }
}
