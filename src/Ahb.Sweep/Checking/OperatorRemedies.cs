namespace Ahb.Sweep;

/// <summary>What to correct when an operator fails each test of 'ahb check'.</summary>
internal sealed record OperatorRemedies(string Adjoint, string Linearity, string Derivative)
{
    public static OperatorRemedies OfLibrary { get; } = new(
        Adjoint: "ApplyAdjoint must be the adjoint of Apply in the spaces' inner products.",
        Linearity: "Apply must be linear and overwrite all of its output.",
        Derivative: "Apply must be the derivative of TryEvaluate at its last point.");
}
