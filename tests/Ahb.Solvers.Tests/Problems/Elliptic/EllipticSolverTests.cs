namespace Ahb.Solvers.Tests;

public class EllipticSolverTests
{
    private static readonly Dictionary<string, Func<double, double, double>> Coefficients = new()
    {
        ["zero"] = (_, _) => 0,
        ["negative"] = (_, _) => -15,
        ["large"] = (_, _) => 1e6,
        ["huge"] = (_, _) => 1e90,
        ["ramp"] = (x, y) => 1e4 * x * y,
        ["wall"] = (x, y) => Math.Abs(x - 0.4) < 0.1 && y < 0.7 ? 1e12 : 0,
        ["spikes"] = (x, y) => Math.Sin(12345 * x + 54321 * x * y) > 0.99999 ? 1e12 : 0,
        ["rough"] = (x, y) => Math.Pow(10, 6 * Math.Sin(12345 * x + 54321 * x * y)),
    };

    public static TheoryData<string> Names => [.. Coefficients.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tolerance_is_reached_at_small_odd_and_prime_sizes(string name) => Assert.All(
        [.. Enumerable.Range(2, 35), 64, 65, 97, 127, 128, 129, 130, 257],
        cells => AssertSolves(cells, name, mostCycles: 60));

    [Theory]
    [InlineData(128)]
    [InlineData(257)]
    [InlineData(1000)]
    public void The_number_of_cycles_does_not_grow_with_the_grid(int cells) => AssertSolves(cells, "zero", 8);

    [Fact]
    public void A_manufactured_solution_is_approached_at_second_order()
    {
        static double C(double x, double y) => 1 + 30 * x * y;
        static double U(double x, double y) => Math.Sin(Math.PI * x) * Math.Sin(2 * Math.PI * y);
        static double Error(int cells)
        {
            double[] v = Elliptic.Sample(cells, (x, y) => (5 * Math.PI * Math.PI + C(x, y)) * U(x, y));
            EllipticSolver solver = SolverFor(cells, Elliptic.Sample(cells, C));
            Assert.Null(solver.Solve(v, v, solver.CreateWarmStart()));
            return Space.Euclidean(v.Length).Distance(v, Elliptic.Sample(cells, U)) / cells;
        }

        Assert.All([25, 64, 101], cells => Assert.InRange(Math.Log2(Error(cells) / Error(2 * cells)), 1.99, 2.01));
    }

    [Fact]
    public void Sources_of_any_scale_follow_each_other_and_a_bad_one_leaves_no_trace()
    {
        EllipticSolver solver = SolverFor(20, Elliptic.Truth(20));
        WarmStart start = solver.CreateWarmStart();
        double[] source = Cases.RandomVector(361, seed: 1), expected = new double[361], actual = new double[361];
        Assert.Null(solver.Solve(source, expected, start));

        foreach (double scale in (double[])[1e-290, 1e290, 0, 1e-25, 1e25, -1])
        {
            Assert.NotNull(solver.Solve([.. source.Select(_ => double.NaN)], actual, start));
            Assert.Null(solver.Solve([.. source.Select(b => scale * b)], actual, start));
            Expect.Close([.. expected.Select(v => scale * v)], actual, 1e-7);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(128)]
    public void Definiteness_is_decided_right_at_the_lowest_eigenvalue(int cells)
    {
        double lowest = 8 * Math.Pow(cells * Math.Sin(Math.PI / 2 / cells), 2);
        var solver = new EllipticSolver(cells);
        string? Set(double factor) => solver.SetCoefficient(Elliptic.Sample(cells, (_, _) => -factor * lowest));

        Assert.All([1.0001, 1.5, 3, 50, 3000, 1e200], factor => Assert.Contains("positive definite", Set(factor)));
        Assert.Null(Set(0.9999));
        Assert.InRange(solver.Cycles, 0, 60);
    }

    [Fact]
    public void A_deep_but_narrow_well_is_accepted() =>
        SolverFor(64, Elliptic.Sample(64, (x, y) => x < 0.1 && y < 0.1 ? -300 : 0));

    private static EllipticSolver SolverFor(int cells, double[] c)
    {
        var solver = new EllipticSolver(cells);
        Assert.Null(solver.SetCoefficient(c));
        return solver;
    }

    private static void AssertSolves(int cells, string name, int mostCycles)
    {
        int side = cells - 1;
        double[] c = Elliptic.Sample(cells, Coefficients[name]), v = new double[c.Length];
        double[] b = [.. Cases.RandomVector(c.Length, seed: cells).Select(value => value + 1)];
        EllipticSolver solver = SolverFor(cells, c);

        Assert.Null(solver.Solve(b, v, solver.CreateWarmStart()));

        double At(int i, int j) => i < 0 || j < 0 || i == side || j == side ? 0 : v[i + j * side];
        double residual = 0, source = 0, scale = (double)cells * cells;
        for (int k = 0; k < v.Length; k++)
        {
            (int j, int i) = Math.DivRem(k, side);
            double d = 4 * scale + c[k], around = At(i - 1, j) + At(i + 1, j) + At(i, j - 1) + At(i, j + 1);
            residual += Math.Pow((b[k] + scale * around) / d - v[k], 2);
            source += Math.Pow(b[k] / d, 2);
        }

        Assert.InRange(Math.Sqrt(residual / source), 0, EllipticSolver.Tolerance);
        Assert.InRange(solver.Cycles, 1, mostCycles);
    }
}
