namespace Ahb.Solvers;

/// <summary>Real vectors with the inner product ⟨a, b⟩ = Σ wᵢ aᵢ bᵢ. Immutable.</summary>
public sealed class Space
{
    // Between these bounds no square that matters to a sum has underflowed, and none has overflowed.
    private const double SmallestSafeSquare = 1e-250;
    private const double LargestSafeSquare = double.MaxValue;

    private Space(int rows, int columns, Weights weights)
    {
        Rows = rows;
        Columns = columns;
        Dimension = rows * columns;
        Weights = weights;
    }

    /// <summary>The number of entries of a vector.</summary>
    public int Dimension { get; }

    /// <summary>The height of an image, or the length of a signal.</summary>
    public int Rows { get; }

    /// <summary>The width of an image, which is stored column by column; 1 for a signal.</summary>
    public int Columns { get; }

    internal Weights Weights { get; }

    /// <summary>The space in which every weight is 1.</summary>
    public static Space Euclidean(int dimension) => Uniform(dimension, 1);

    /// <summary>The space in which every entry has the same positive weight, such as the area of a cell.</summary>
    public static Space Uniform(int dimension, double weight)
    {
        Require.Positive(dimension);
        return new Space(dimension, 1, Weights.Uniform(Require.Positive(weight)));
    }

    /// <summary>The space with one positive weight per entry, such as those of a quadrature rule.</summary>
    public static Space Weighted(ReadOnlySpan<double> weights)
    {
        Require.Positive(weights.Length, "The number of weights");
        foreach (double weight in weights)
        {
            Require.Positive(weight, "Every weight");
        }

        return new Space(weights.Length, 1, Weights.PerEntry(weights));
    }

    /// <summary>The same space, with its vectors read as images that are stored column by column.</summary>
    public Space AsImage(int rows, int columns)
    {
        if (rows < 1 || columns < 1 || (long)rows * columns != Dimension)
        {
            throw new ArgumentException($"An image of {rows} × {columns} doesn't fit {Dimension} entries.");
        }

        return new Space(rows, columns, Weights);
    }

    /// <summary>⟨a, b⟩, summed in an order that is the same on every machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Require.Length(a, Dimension);
        return VectorKernels.Dot(Weights, a, b);
    }

    /// <summary>‖a‖, also where its square would underflow or overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Norm(ReadOnlySpan<double> a) => NormFromSquare(Dot(a, a), a);

    /// <summary>‖a − b‖, also where its square would underflow or overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Require.Length(a, Dimension);
        double square = VectorKernels.SquaredDistance(Weights, a, b);
        return IsSafe(square) ? Math.Sqrt(square) : RescaledDistance(a, b);
    }

    /// <summary>The same space with each weight times a factor. A factor of 0 leaves its entry out of every sum.</summary>
    internal Space Reweighted(double[] factors)
    {
        Require.Length(factors, Dimension);
        return new Space(Rows, Columns, Weights.PerEntry([.. factors.Select((factor, i) => factor * Weights[i])]));
    }

    /// <summary>‖a‖, given the ⟨a, a⟩ that a fused kernel found on its way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double NormFromSquare(double square, ReadOnlySpan<double> a) =>
        IsSafe(square) ? Math.Sqrt(square) : RescaledDistance(a, []);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSafe(double square) => square is >= SmallestSafeSquare and <= LargestSafeSquare;

    /// <summary>The slow path, which divides by the largest term first. An empty b stands for zero.</summary>
    private double RescaledDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double largest = 0;
        for (int i = 0; i < a.Length; i++)
        {
            largest = Math.Max(largest, Term(a, b, i));
        }

        if (largest == 0 || !double.IsFinite(largest))
        {
            return largest;
        }

        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            double scaled = Term(a, b, i) / largest;
            sum += scaled * scaled;
        }

        return largest * Math.Sqrt(sum);
    }

    private double Term(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int i) =>
        Math.Sqrt(Weights[i]) * Math.Abs(b.IsEmpty ? a[i] : a[i] - b[i]);
}
