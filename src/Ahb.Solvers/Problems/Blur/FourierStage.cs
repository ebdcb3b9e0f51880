namespace Ahb.Solvers;

/// <summary>One pass of a fast Fourier transform, which splits each block of <see cref="Length"/> values into parts.</summary>
internal abstract unsafe class FourierStage(int length)
{
    public int Length => length;

    public abstract void Forward(ComplexLanes* values, int count);

    public abstract void Inverse(ComplexLanes* values, int count);
}

internal sealed unsafe class FourierStage<T>(int length) : FourierStage(length)
    where T : struct, IButterfly
{
    private readonly double[] _twiddles = TwiddlesOf(length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward(ComplexLanes* values, int count)
    {
        nint step = Length / T.Radix;
        fixed (double* table = _twiddles)
        {
            for (ComplexLanes* block = values, end = values + count; block < end; block += T.Radix * step)
            {
                T.Forward(block, step, default(NoTwiddles));
                double* factors = table;
                for (ComplexLanes* at = block + 1; at < block + step; at++, factors += 2 * (T.Radix - 1))
                {
                    T.Forward(at, step, new Twiddles(factors));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Inverse(ComplexLanes* values, int count)
    {
        nint step = Length / T.Radix;
        fixed (double* table = _twiddles)
        {
            for (ComplexLanes* block = values, end = values + count; block < end; block += T.Radix * step)
            {
                T.Inverse(block, step, default(NoTwiddles));
                double* factors = table;
                for (ComplexLanes* at = block + 1; at < block + step; at++, factors += 2 * (T.Radix - 1))
                {
                    T.Inverse(at, step, new Twiddles(factors));
                }
            }
        }
    }

    // exp(−2πi place part / length), for each place and part but the first.
    private static double[] TwiddlesOf(int length) =>
    [
        .. from place in Enumerable.Range(1, (length / T.Radix) - 1)
           from part in Enumerable.Range(1, T.Radix - 1)
           let turn = PortableMath.SinCosDegrees(-360.0 * place * part / length)
           from value in new[] { turn.Cos, turn.Sin }
           select value,
    ];
}
