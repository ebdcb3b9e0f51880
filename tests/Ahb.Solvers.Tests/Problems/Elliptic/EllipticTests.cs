using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Solvers.Tests;

public class EllipticTests
{
    private static readonly Method Adaptive = Method.Ahb(StepRule.Adaptive(0.05, 80), beta: 0.99);

    [Fact]
    public void The_truth_gives_x_plus_y_exactly_also_when_it_is_the_users()
    {
        Problem problem = Elliptic.Create(4, [1, 2, 3, 4, -5, 6, 7, 8, 900]);

        Assert.Equal([0.5, 0.75, 1, 0.75, 1, 1.25, 1, 1.25, 1.5], problem.ExactData());
        Assert.Equal((3, 3, 0.01), (problem.Operator.Domain.Rows, problem.Operator.Domain.Columns, problem.Eta));
    }

    [Fact]
    public void Bad_arguments_are_refused()
    {
        Expect.Refused("cells must be between 2", () => Elliptic.Create(1));
        Expect.Refused("cells must be between 2", () => Elliptic.Truth(int.MaxValue));
        Expect.Refused("truth has 2 entries", () => Elliptic.Create(3, [1, 2]));
        Expect.Refused("truth[0] must be finite", () => Elliptic.Create(2, [double.NaN]));
        Expect.Refused("not positive definite", () => Elliptic.Create(3, [-30, -30, -30, -30]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(13)]
    [InlineData(128)]
    public void The_adjoint_is_the_transpose_of_the_derivative(int cells)
    {
        Operator forward = Elliptic.Create(cells).Operator;
        double[] h = Random(forward, 1), w = Random(forward, 2), lh = new double[h.Length], lw = new double[h.Length];
        Linearization derivative = At(forward, Random(forward, 3), out _);

        derivative.Apply(h, lh);
        derivative.ApplyAdjoint(w, lw);

        Expect.Close(forward.Range.Dot(lh, w), forward.Domain.Dot(h, lw), 1e-7);
    }

    [Fact]
    public void The_derivative_agrees_with_central_differences()
    {
        const double Step = 1e-2;
        Operator forward = Elliptic.Create(37).Operator;
        double[] c = Random(forward, 1), h = Random(forward, 2), actual = new double[c.Length];
        At(forward, [.. c.Zip(h, (a, b) => a + Step * b)], out double[] above);
        At(forward, [.. c.Zip(h, (a, b) => a - Step * b)], out double[] below);

        At(forward, c, out _).Apply(h, actual);

        Expect.Close([.. above.Zip(below, (a, b) => (a - b) / (2 * Step))], actual, 1e-6);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(24, 1)]
    [InlineData(10, -20)]
    [InlineData(10, 1000)]
    public void The_bound_holds_above_the_floor_and_is_sharp_at_it(int cells, double height)
    {
        Operator forward = Elliptic.Create(cells, [.. Elliptic.Truth(cells).Select(c => height * c)]).Operator;
        double Norm(IEnumerable<double> c) =>
            NormEstimate.Of(At(forward, [.. c], out _), forward.Domain, forward.Range);
        double[] c = Random(forward, 1);

        double bound = forward.DerivativeBound(new double[c.Length]);

        Assert.InRange(Norm(c.Select(_ => -1.0)), height > 0 ? 0.99 * bound : 0, bound);
        Assert.All([0, 1, 100], scale => Assert.InRange(Norm(c.Select(a => scale * a * a - 0.9)), 0, bound));
    }

    [Fact]
    public void The_bound_is_finite_exactly_where_the_start_can_be_evaluated()
    {
        Operator forward = Elliptic.Create(2).Operator;

        // With one node, u = 16 / (16 + c) and L = −u / (16 + c).
        Assert.InRange(forward.DerivativeBound([-15.5]), 64, 64.1);
        Assert.Equal(double.PositiveInfinity, forward.DerivativeBound([-17]));
    }

    [Theory]
    [MemberData(nameof(Cases.GeneralMethods), MemberType = typeof(Cases))]
    public void A_strongly_negative_start_ends_the_run_with_a_reason(string name)
    {
        Problem problem = Elliptic.Create(32) with { Initial = Elliptic.Sample(32, (_, _) => -100) };

        Run run = problem.SolveNoisy(1e-3, Cases.Named(name), new() { Stop = new() { Tau = 1.05 } });

        Expect.Ends(RunStatus.Diverged, run);
        Assert.Contains("not positive definite", run.Message);
    }

    [Fact]
    public void A_step_far_too_large_ends_the_run_with_a_reason()
    {
        Problem problem = Elliptic.Create(32) with { Initial = Elliptic.Sample(32, (_, _) => 5) };

        Run run = problem.SolveNoisy(1e-3, Method.Landweber(StepRule.Constant(1e3)));

        Expect.Ends(RunStatus.Diverged, run);
        Assert.Equal((1, true), (run.Iterations, run.Message!.Contains("not positive definite")));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e300)]
    public void A_coefficient_out_of_range_is_named_and_does_no_lasting_harm(double bad)
    {
        Linearization forward = Elliptic.Create(4).Operator.CreateLinearization();
        var u = new double[9];

        Assert.False(forward.TryEvaluate([0, 0, bad, 0, 0, 0, 0, 0, 0], u));
        Assert.Contains("entry 2", forward.FailureReason);
        Assert.True(forward.TryEvaluate(new double[9], u));
    }

    [Fact]
    public void A_failed_adjoint_solve_fails_the_next_evaluation()
    {
        Linearization forward = At(Elliptic.Create(2).Operator, [0], out double[] u);

        forward.ApplyAdjoint([double.PositiveInfinity], u);

        Assert.Equal(0, u[0]);
        Assert.False(forward.TryEvaluate([0], u));
        Assert.Contains("derivative could not be applied", forward.FailureReason);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-100)]
    public void Solving_allocates_nothing(double corner)
    {
        Operator forward = Elliptic.Create(30).Operator;
        double[] c = Random(forward, 1), g = new double[c.Length];
        c[0] = corner;
        Linearization derivative = At(forward, c, out double[] u);
        long before = GC.GetAllocatedBytesForCurrentThread();

        for (int i = 1; i < 20; i++)
        {
            c[i] += 1;
            derivative.TryEvaluate(c, u);
            derivative.ApplyAdjoint(u, g);
            derivative.Apply(g, u);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Null(derivative.FailureReason);
    }

    /// <summary>If the arithmetic was changed on purpose, raise <see cref="Numerics.Version"/> too.</summary>
    [Fact]
    public void Runs_that_share_the_problem_give_the_same_bits_on_any_thread_and_hardware()
    {
        Problem problem = Elliptic.Create(43);
        string Digest(int thread)
        {
            double[] solution = problem.SolveNoisy(1e-4, Adaptive, Cases.Steps(30)).Solution;
            double[] values = [problem.Operator.DerivativeBound(solution), .. solution];
            return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>(values)))[..16];
        }

        Assert.Equal("4E72E27BCC89DD02", Assert.Single(ParallelEnumerable.Range(0, 4).Select(Digest).Distinct()));
    }

    private static double[] Random(Operator forward, int seed) => Cases.RandomVector(forward.Domain.Dimension, seed);

    private static Linearization At(Operator forward, double[] c, out double[] u)
    {
        Linearization derivative = forward.CreateLinearization();
        u = new double[c.Length];
        Assert.True(derivative.TryEvaluate(c, u), derivative.FailureReason);
        return derivative;
    }
}
