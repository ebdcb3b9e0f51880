namespace Ahb.Solvers;

/// <summary>What lies beyond the edge of a blurred image a b c.</summary>
internal enum BlurBoundary
{
    /// <summary>b c | a b c | a b, which SciPy calls wrap.</summary>
    Periodic,

    /// <summary>0 0 | a b c | 0 0, which SciPy calls constant.</summary>
    Zero,

    /// <summary>b a | a b c | c b.</summary>
    Reflect,
}
