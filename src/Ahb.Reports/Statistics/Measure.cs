namespace Ahb.Reports;

/// <summary>What runs are compared by. Less is better.</summary>
internal enum Measure
{
    Iterations,
    Seconds,
    Error,
    RelativeError,
    Residual,
    Work,
    BestError,
}
