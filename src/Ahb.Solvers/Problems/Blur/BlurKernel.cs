namespace Ahb.Solvers;

/// <summary>A point spread function, fitted to one image's shape and boundary. Immutable.</summary>
internal sealed class BlurKernel
{
    private const double GaussianCut = 4;

    // A kernel that is this near to a product of two factors differs from it by no more than the sums' own rounding.
    private const double FactorTolerance = 2e-15;

    // Column by column; null if there are only the factors.
    private readonly double[]? _weights;

    private BlurKernel(BlurAxis down, BlurAxis across, double[]? weights, (double[], double[])? factors) =>
        (Down, Across, _weights, Factors) = (down, across, weights, factors);

    /// <summary>The axis within a column.</summary>
    public BlurAxis Down { get; }

    /// <summary>The axis within a row.</summary>
    public BlurAxis Across { get; }

    /// <summary>The weights along each axis, if the kernel is their product.</summary>
    public (double[] Down, double[] Across)? Factors { get; }

    public bool HasNegativeWeights => _weights?.Any(weight => weight < 0) == true;

    public double NonZeros => _weights?.Count(weight => weight != 0) ?? (double)Down.Taps * Across.Taps;

    public double Bytes => sizeof(double) * ((double)(_weights?.Length ?? 0) + Down.Taps + Across.Taps);

    /// <summary>Whether mirroring it in either axis, about its origin, changes nothing.</summary>
    public bool IsSymmetric => Down.First == -Down.Last && Across.First == -Across.Last && Weights().All(tap =>
        tap.Weight == this[Down.Taps - 1 - tap.Row, tap.Column] && tap.Weight == this[tap.Row, Across.Taps - 1 - tap.Column]);

    private double this[int row, int column] =>
        _weights?[(column * Down.Taps) + row] ?? Factors!.Value.Down[row] * Factors.Value.Across[column];

    /// <summary>The kernel of scipy.ndimage.gaussian_filter. A signal is blurred along its one axis.</summary>
    public static BlurKernel Gaussian(double width, int rows, int columns, BlurBoundary boundary)
    {
        int radius = (int)((GaussianCut * width) + 0.5);
        double[] bell = [.. Enumerable.Range(-radius, (2 * radius) + 1)
            .Select(offset => PortableMath.Exp(-0.5 / (width * width) * ((double)offset * offset)))];
        double total = bell.Aggregate((sum, value) => sum + value);
        bell = Array.ConvertAll(bell, value => value / total);

        BlurKernel down = Of(bell, bell.Length, rows, 1, boundary);
        BlurKernel across = columns == 1 ? Of([1], 1, 1, 1, boundary) : Of(bell, bell.Length, columns, 1, boundary);
        return new(down.Down, across.Down, null, (down._weights!, across._weights!));
    }

    /// <summary>
    /// The kernel with these values, column by column. As in scipy.ndimage.convolve, its origin is at half of each side,
    /// rounded down and counted from 0.
    /// </summary>
    public static BlurKernel Of(double[] values, int kernelRows, int rows, int columns, BlurBoundary boundary)
    {
        int originRow = kernelRows / 2, originColumn = values.Length / kernelRows / 2;
        var taps = Enumerable.Range(0, values.Length).Where(at => values[at] != 0)
            .Select(at => (Down: (at % kernelRows) - originRow, Across: (at / kernelRows) - originColumn, Weight: values[at]));
        BlurAxis down = Spanning(taps.Select(tap => tap.Down), rows, boundary);
        BlurAxis across = Spanning(taps.Select(tap => tap.Across), columns, boundary);

        var weights = new double[down.Taps * across.Taps];
        foreach (var tap in taps)
        {
            if ((down.TapAt(tap.Down), across.TapAt(tap.Across)) is ( >= 0 and var row, >= 0 and var column))
            {
                weights[(column * down.Taps) + row] += tap.Weight;
            }
        }

        return new(down, across, weights, Factorize(weights, down.Taps));
    }

    /// <summary>The blur of a signal with these taps along an axis.</summary>
    public static BlurKernel Along(BlurAxis axis, double[] weights) =>
        new(axis, new BlurAxis(1, 0, 0, axis.Boundary), weights, (weights, [1]));

    /// <summary>The taps that are not zero, column by column.</summary>
    public IEnumerable<(int Row, int Column, double Weight)> Weights() =>
        from column in Enumerable.Range(0, Across.Taps)
        from row in Enumerable.Range(0, Down.Taps)
        where this[row, column] != 0
        select (row, column, this[row, column]);

    private static BlurAxis Spanning(IEnumerable<int> offsets, int pixels, BlurBoundary boundary) =>
        BlurAxis.Fitting(pixels, offsets.DefaultIfEmpty().Min(), offsets.DefaultIfEmpty().Max(), boundary);

    // A matrix of rank one is the product of the column and the row through its largest entry, divided by that entry.
    private static (double[], double[])? Factorize(double[] weights, int rows)
    {
        int pivot = Enumerable.Range(0, weights.Length).MaxBy(at => Math.Abs(weights[at]));
        double[] down = weights.AsSpan(pivot / rows * rows, rows).ToArray();
        double[] across = [.. Enumerable.Range(0, weights.Length / rows)
            .Select(column => weights[(column * rows) + (pivot % rows)] / weights[pivot])];
        double size = 0, misfit = 0;
        for (int at = 0; at < weights.Length; at++)
        {
            size += Math.Abs(weights[at]);
            misfit += Math.Abs(weights[at] - (down[at % rows] * across[at / rows]));
        }

        return misfit <= FactorTolerance * size ? (down, across) : null;
    }
}
