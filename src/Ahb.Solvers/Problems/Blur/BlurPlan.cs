namespace Ahb.Solvers;

/// <summary>What one way to compute a blur would take, found without building it.</summary>
/// <param name="Work">The time of a product, in terms of a direct sum. It is the same number on every machine.</param>
/// <param name="ScratchLength">The doubles that each thread needs.</param>
/// <param name="TableBytes">The memory that it keeps.</param>
/// <param name="Build">Builds it.</param>
internal sealed record BlurPlan(double Work, long ScratchLength, double TableBytes, Func<Convolution> Build)
{
    /// <summary>Every way that applies to a kernel.</summary>
    public static IEnumerable<BlurPlan> All(BlurKernel kernel) =>
        new[] { DirectConvolution.Plan(kernel), SeparableConvolution.Plan(kernel), FourierConvolution.Plan(kernel) }
            .OfType<BlurPlan>();

    /// <summary>The ways round differently, so the choice must never depend on a timing or on the hardware.</summary>
    public static BlurPlan Fastest(BlurKernel kernel) => All(kernel).MinBy(plan => plan.Work)!;
}
