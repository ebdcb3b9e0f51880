using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>One job's adaptive step rule, which counts how often its latest run had the step cut to μ₁.</summary>
internal sealed class CapCountingRule(double mu0, double mu1) : StepRule
{
    public int StepsAtCap { get; private set; }

    public override StepSize Start(Operator forward, ReadOnlySpan<double> start)
    {
        StepsAtCap = 0;
        var size = Adaptive(mu0, mu1).Start(forward, start);
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (residualNorm, gradientNorm) =>
        {
            double alpha = size(residualNorm, gradientNorm);
            StepsAtCap += alpha == mu1 ? 1 : 0;
            return alpha;
        };
    }
}
