namespace Ahb.Solvers;

/// <summary>Identifies the arithmetic of this library.</summary>
public static class Numerics
{
    /// <summary>Rises with every change that can alter a bit of a result, so that stored results can expire.</summary>
    public static int Version => 1;
}
