namespace Ahb.Solvers.Tests;

/// <summary>The nonlinear F(x)ᵢ = exp(xᵢ), which refuses entries above a ceiling.</summary>
internal sealed class Exponential(int dimension, double ceiling = 100)
    : Operator(Space.Euclidean(dimension), Space.Euclidean(dimension))
{
    public override Linearization CreateLinearization() => new Workspace(new double[Domain.Dimension], ceiling);

    private sealed class Workspace(double[] slopes, double ceiling) : Linearization
    {
        public override string FailureReason => "An entry is above the ceiling.";

        public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
        {
            for (int i = 0; i < x.Length; i++)
            {
                if (x[i] > ceiling)
                {
                    return false;
                }

                value[i] = slopes[i] = Math.Exp(x[i]);
            }

            return true;
        }

        public override void Apply(ReadOnlySpan<double> h, Span<double> result)
        {
            for (int i = 0; i < h.Length; i++)
            {
                result[i] = slopes[i] * h[i];
            }
        }

        public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) => Apply(w, result);
    }
}
