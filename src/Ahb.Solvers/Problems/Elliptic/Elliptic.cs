namespace Ahb.Solvers;

/// <summary>
/// Jin and Huang's nonlinear problem: find c in −Δu + cu = f on the unit square from u. The unknowns are the interior
/// nodes of a grid of square cells, with y along a column. The source f and the boundary values make u(c†) = x + y.
/// </summary>
public static class Elliptic
{
    // Beyond this the nodes of a padded grid can't be counted in 32 bits.
    private const int MostCells = 46_000;

    // Keeps nodes that lie on the edge of a shape inside it, whatever the rounding.
    private const double Slack = 1e-12;

    /// <summary>The problem on (cells − 1)² nodes, with η = 0.01.</summary>
    /// <param name="cells">The number of cells along a side, at least 2.</param>
    /// <param name="truth">The coefficient c† at the nodes, column by column; <see cref="Truth"/> by default.</param>
    /// <exception cref="ArgumentException">The truth doesn't fit, or −Δ + c† is not positive definite.</exception>
    public static Problem Create(int cells = 128, double[]? truth = null)
    {
        RequireCells(cells);
        double[] coefficient = truth is null ? Truth(cells) : [.. truth];
        Require.FiniteVector(coefficient, (cells - 1) * (cells - 1), nameof(truth));
        if (truth is not null && new EllipticSolver(cells).SetCoefficient(coefficient) is { } failure)
        {
            throw new ArgumentException($"The truth can't be used. {failure}");
        }

        return new Problem(new EllipticOperator(cells, coefficient)) { Truth = [.. coefficient], Eta = 0.01 };
    }

    /// <summary>c† is 1 on the disc of radius 0.2 at (0.3, 0.7), 0.5 on [0.6, 0.8] × [0.2, 0.5], and else 0.</summary>
    internal static double[] Truth(int cells)
    {
        RequireCells(cells);
        return Sample(cells, (x, y) => InDisc(x - 0.3, y - 0.7) ? 1 : InBox(x - 0.7, y - 0.35) ? 0.5 : 0);
    }

    /// <summary>A function of x and y at the interior nodes.</summary>
    internal static double[] Sample(int cells, Func<double, double, double> function)
    {
        int side = cells - 1;
        double h = 1.0 / cells;
        var values = new double[side * side];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = function((k / side + 1) * h, (k % side + 1) * h);
        }

        return values;
    }

    private static bool InDisc(double x, double y) => x * x + y * y <= 0.2 * 0.2 + Slack;

    private static bool InBox(double x, double y) => Math.Abs(x) <= 0.1 + Slack && Math.Abs(y) <= 0.15 + Slack;

    private static void RequireCells(int cells) =>
        Require.That(cells is >= 2 and <= MostCells, cells, nameof(cells), $"between 2 and {MostCells}");
}
