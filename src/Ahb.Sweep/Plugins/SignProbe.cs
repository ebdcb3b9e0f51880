using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Looks for a negative entry in an operator that can only be applied: in its sums and a few rows and columns.</summary>
internal static class SignProbe
{
    /// <summary>The share of the largest value that rounding can explain, also in single precision.</summary>
    public const double Rounding = 1e-6;

    private const int Impulses = 5;

    private delegate void Product(ReadOnlySpan<double> input, Span<double> result);

    public static bool FindsNegativeEntry(LinearOperator forward)
    {
        var linearization = forward.CreateLinearization();
        using var workspace = linearization as IDisposable;
        var (columns, rows) = (forward.Domain.Dimension, forward.Range.Dimension);
        return Finds(linearization.Apply, columns, rows) || Finds(linearization.ApplyAdjoint, rows, columns);
    }

    private static bool Finds(Product product, int inputs, int outputs)
    {
        double[] input = new double[inputs], output = new double[outputs];

        // The places share one scale, since a column can consist of rounding errors alone.
        bool IsNegativeAt(IEnumerable<Range> places)
        {
            var (least, largest) = (0.0, 0.0);
            foreach (var place in places)
            {
                input.AsSpan().Clear();
                input.AsSpan(place).Fill(1);
                product(input, output);
                (least, largest) = (Math.Min(least, output.Min()), Math.Max(largest, output.Max()));
            }

            return least < -Rounding * largest;
        }

        var impulses = Enumerable.Range(0, Impulses).Select(at => (int)((inputs - 1L) * at / (Impulses - 1)));
        return IsNegativeAt([Range.All]) || IsNegativeAt(impulses.Select(at => at..(at + 1)));
    }
}
