namespace Ahb.Solvers;

/// <summary>
/// Steele, Lea and Flood's SplitMix64 generator. <see cref="Random"/> does not promise the same numbers in every
/// version of .NET, and MathNet's distributions call the machine's own logarithm.
/// </summary>
internal sealed class RandomStream(long seed, int stream)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix(unchecked((ulong)seed + Increment)) ^ unchecked((uint)stream));
    private double? _spareGaussian;

    /// <summary>Uniform on the open interval (0, 1), and never exactly one half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUnit() => ((long)(Next() >> 12) + 0.5) / (1L << 52);

    /// <summary>Uniform on (−1, 1), and never zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextSigned() => 2 * NextUnit() - 1;

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextGaussian()
    {
        if (_spareGaussian is { } spare)
        {
            _spareGaussian = null;
            return spare;
        }

        double u, v, square;
        do
        {
            (u, v) = (NextSigned(), NextSigned());
            square = u * u + v * v;
        }
        while (square >= 1);

        double scale = Math.Sqrt(-2 * PortableMath.Log(square) / square);
        _spareGaussian = v * scale;
        return u * scale;
    }

    /// <summary>Laplace with scale 1: an exponential variate with a random sign.</summary>
    public double NextLaplace()
    {
        double u = NextSigned();
        return Math.CopySign(PortableMath.Log(Math.Abs(u)), u);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = unchecked((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9);
        z = unchecked((z ^ (z >> 27)) * 0x94D049BB133111EB);
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next() => Mix(_state = unchecked(_state + Increment));
}
