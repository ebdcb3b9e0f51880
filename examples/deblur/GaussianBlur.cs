using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Deblur;

/// <summary>Convolution with a Gaussian, with zeros outside the image. It is its own adjoint.</summary>
internal sealed class GaussianBlur : LinearOperator
{
    private readonly double[] _weights;

    /// <param name="rows">The image's height.</param>
    /// <param name="columns">Its width.</param>
    /// <param name="width">The standard deviation in pixels.</param>
    public GaussianBlur(int rows, int columns, double width)
        : base(Image(rows, columns), Image(rows, columns))
    {
        int reach = (int)Math.Ceiling(4 * width);
        double[] bell =
            [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(offset => Math.Exp(-0.5 * offset * offset / (width * width)))];
        double sum = bell.Sum();
        _weights = Array.ConvertAll(bell, weight => weight / sum);
    }

    // Threads share an operator, so its scratch memory cannot be a field.
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        int rows = Domain.Rows;
        double[] scratch = System.Buffers.ArrayPool<double>.Shared.Rent(rows);
        for (int column = 0; column < Domain.Columns; column++)
        {
            Smooth(x, stride: rows, start: column * rows, scratch.AsSpan(0, rows));
            Smooth(scratch.AsSpan(0, rows), stride: 1, start: 0, result.Slice(column * rows, rows));
        }

        System.Buffers.ArrayPool<double>.Shared.Return(scratch);
    }

    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) => Apply(w, result);

    private static Space Image(int rows, int columns) => Space.Euclidean(rows * columns).AsImage(rows, columns);

    /// <summary>Sets each target[i] to the weighted sum of source[start + i + k · stride] over the offsets k.</summary>
    // Optimized from its first call, or the first jobs would be timed on slower code than the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(ReadOnlySpan<double> source, int stride, int start, Span<double> target)
    {
        target.Clear();
        for (int tap = 0; tap < _weights.Length; tap++)
        {
            int shift = start + ((tap - (_weights.Length / 2)) * stride);
            for (int i = Math.Max(0, -shift); i < Math.Min(target.Length, source.Length - shift); i++)
            {
                target[i] += _weights[tap] * source[shift + i];
            }
        }
    }
}
