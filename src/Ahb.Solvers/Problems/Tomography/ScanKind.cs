namespace Ahb.Solvers;

/// <summary>How the rays of one view are arranged.</summary>
public enum ScanKind
{
    /// <summary>From one source, at equal angles.</summary>
    FanCurved,

    /// <summary>From one source, to equally spaced points of a flat detector.</summary>
    FanFlat,

    /// <summary>Parallel and equally spaced.</summary>
    Parallel,
}
