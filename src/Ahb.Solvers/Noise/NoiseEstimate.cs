namespace Ahb.Solvers;

/// <summary>What <see cref="Noise.Estimate"/> found. The level includes whatever else the model can't explain.</summary>
public sealed class NoiseEstimate
{
    internal NoiseEstimate()
    {
    }

    /// <summary>The estimate of δ = ‖yᵟ − y‖, in the norm of the operator's range.</summary>
    public double Delta { get; internal init; }

    /// <summary>
    /// False if the pilot run ended before it had passed its best fit, or if that fit leaves almost none of the noise in
    /// the residual. The estimate may then be far off.
    /// </summary>
    public bool IsSettled { get; internal init; }

    /// <summary>
    /// The correlation of neighbouring entries of the best fit's residual. It is near 0 for independent noise, and near 1
    /// if the model does not fit the data.
    /// </summary>
    public double ResidualCorrelation { get; internal init; }

    /// <summary>The applications of F and of the adjoint that it took.</summary>
    public long Work { get; internal set; }
}
