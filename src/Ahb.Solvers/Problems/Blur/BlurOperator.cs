using System.Buffers;

namespace Ahb.Solvers;

/// <summary>The convolution of an image or a signal with a kernel, as in scipy.ndimage.convolve.</summary>
internal sealed class BlurOperator : LinearOperator
{
    private const int CacheLine = 64;

    private readonly BlurKernel _kernel;
    private readonly Convolution _convolution;
    private readonly int _scratchLength;

    public BlurOperator(BlurKernel kernel)
        : this(kernel, BlurPlan.Fastest(kernel))
    {
    }

    public BlurOperator(BlurKernel kernel, BlurPlan plan)
        : base(ImageOf(kernel), ImageOf(kernel))
    {
        (_kernel, _convolution) = (kernel, plan.Build());
        _scratchLength = checked((int)plan.ScratchLength + (CacheLine / sizeof(double)));
        MemoryBytes = (long)(kernel.Bytes + plan.TableBytes);
    }

    public override long MemoryBytes { get; }

    public override void Apply(ReadOnlySpan<double> x, Span<double> result) => ComputeOnce(x, result, isAdjoint: false);

    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) => ComputeOnce(w, result, isAdjoint: true);

    public override Linearization CreateLinearization() => new Workspace(this);

    // A blur's largest singular values lie close together, so the general estimate takes thousands of products.
    private protected override double EstimateNorm()
    {
        if (_kernel.Factors is var (down, across) && Domain.Columns > 1)
        {
            return new BlurOperator(BlurKernel.Along(_kernel.Down, down)).Norm
                * new BlurOperator(BlurKernel.Along(_kernel.Across, across)).Norm;
        }

        // Then every row and every column of the matrix has the kernel's sum.
        bool keepsMass = _kernel.Down.Boundary == BlurBoundary.Periodic
            || (_kernel.Down.Boundary == BlurBoundary.Reflect && _kernel.IsSymmetric);
        return keepsMass && !_kernel.HasNegativeWeights
            ? _kernel.Weights().Aggregate(0.0, (sum, tap) => sum + tap.Weight)
            : base.EstimateNorm();
    }

    private static Space ImageOf(BlurKernel kernel) =>
        Space.Euclidean(checked(kernel.Down.Pixels * kernel.Across.Pixels)).AsImage(kernel.Down.Pixels, kernel.Across.Pixels);

    private void ComputeOnce(ReadOnlySpan<double> x, Span<double> result, bool isAdjoint)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(_scratchLength);
        Compute(x, result, scratch, isAdjoint);
        ArrayPool<double>.Shared.Return(scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Compute(ReadOnlySpan<double> x, Span<double> result, double[] scratch, bool isAdjoint)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Range.Dimension);
        result.Clear();
        fixed (double* image = x, sums = result, memory = scratch)
        {
            _convolution.Add(image, sums, (double*)(((nint)memory + CacheLine - 1) & -CacheLine), isAdjoint);
        }
    }

    private sealed class Workspace(BlurOperator blur) : Linearization
    {
        private readonly double[] _scratch = new double[blur._scratchLength];

        public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
        {
            Apply(x, value);
            return true;
        }

        public override void Apply(ReadOnlySpan<double> h, Span<double> result) =>
            blur.Compute(h, result, _scratch, isAdjoint: false);

        public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) =>
            blur.Compute(w, result, _scratch, isAdjoint: true);
    }
}
