namespace Ahb.Solvers;

/// <summary>Why a run ended.</summary>
public enum RunStatus
{
    /// <summary>The residual reached τδ, or zero.</summary>
    Converged,

    /// <summary>The run took <see cref="StoppingRule.MaxIterations"/> steps.</summary>
    MaxIterations,

    /// <summary>The run used up <see cref="StoppingRule.MaxSeconds"/>.</summary>
    Timeout,

    /// <summary>The method could not move any more, as when gradient and momentum vanish above τδ.</summary>
    Stalled,

    /// <summary>A value was not finite, the residual passed 10⁶ times the first, or F could not be evaluated.</summary>
    Diverged,
}
