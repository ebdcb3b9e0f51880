namespace Ahb.Solvers;

/// <summary>
/// Fast Fourier transforms of a length 2ᵃ3ᵇ, in place and one in each lane. The frequencies stay in the order that the
/// stages leave them in, which a convolution never needs to know.
/// </summary>
internal sealed unsafe class FourierTransform
{
    // A block of this length goes through all its stages in the first-level cache.
    private const int CachedLength = 256;

    private readonly FourierStage[] _stages;

    public FourierTransform(int length)
    {
        var stages = new List<FourierStage>();
        for (int rest = Length = length; rest > 1;)
        {
            // The last stage has no twiddle factors, so it should be a large one.
            (FourierStage stage, rest) = rest % 3 == 0 ? (new FourierStage<Radix3>(rest), rest / 3)
                : int.Log2(rest) % 2 == 1 ? (new FourierStage<Radix2>(rest), rest / 2)
                : ((FourierStage)new FourierStage<Radix4>(rest), rest / 4);
            stages.Add(stage);
        }

        _stages = [.. stages];
    }

    public int Length { get; }

    /// <summary>The shortest length of a transform that is not below a given one.</summary>
    public static long LengthFor(long least)
    {
        long best = long.MaxValue;
        for (long threes = 1; threes < 3 * least; threes *= 3)
        {
            long length = threes;
            while (length < least)
            {
                length *= 2;
            }

            best = Math.Min(best, length);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ComplexLanes* values) => Forward(values, Length, 0);

    /// <summary>Undoes <see cref="Forward(ComplexLanes*)"/> but for the factor <see cref="Length"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse(ComplexLanes* values) => Inverse(values, Length, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(ComplexLanes* values, int count, int stage)
    {
        if (count <= CachedLength)
        {
            for (; stage < _stages.Length; stage++)
            {
                _stages[stage].Forward(values, count);
            }

            return;
        }

        _stages[stage].Forward(values, count);
        for (int start = 0, part = _stages[stage + 1].Length; start < count; start += part)
        {
            Forward(values + start, part, stage + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inverse(ComplexLanes* values, int count, int stage)
    {
        if (count <= CachedLength)
        {
            for (int later = _stages.Length - 1; later >= stage; later--)
            {
                _stages[later].Inverse(values, count);
            }

            return;
        }

        for (int start = 0, part = _stages[stage + 1].Length; start < count; start += part)
        {
            Inverse(values + start, part, stage + 1);
        }

        _stages[stage].Inverse(values, count);
    }
}
