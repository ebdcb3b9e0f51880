namespace Ahb.Solvers.Tests;

public class EveryRegularizerTests
{
    private static readonly Dictionary<string, Regularizer> Regularizers = new()
    {
        ["nonnegative"] = Regularizer.Nonnegative,
        ["box"] = Regularizer.Box(0, 0.1),
        ["l1"] = Regularizer.L1(0.5),
        ["tv"] = Regularizer.TotalVariation(0.5, 40),
        ["warm tv"] = Regularizer.TotalVariation(0.5, 8, warmStart: true),
        ["bounded warm tv"] = Regularizer.TotalVariation(0.5, 8, warmStart: true, 0, 0.1, TvBoundary.Neumann),
    };

    // Sparse, piecewise constant and inside the box, so that every regularizer suits it. It is low, because a constant
    // step is scaled by the derivative at the start, and that of exp grows.
    private static readonly double[] Truth = [.. Enumerable.Range(0, 30).Select(i => i is >= 9 and < 15 ? 0.1 : 0)];

    public static TheoryData<string> Names => [.. Regularizers.Keys];

    public static MatrixTheoryData<string, string> Pairs =>
        new(Regularizers.Keys, Cases.GeneralMethods.Select(row => row.Data));

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Too_few_equations_are_solved_better_than_with_the_quadratic_regularizer(string name, string method)
    {
        Problem problem = Cases.RandomProblem(22, 30, seed: 1) with { Truth = Truth };

        Run run = problem.SolveNoisy(1e-2, Cases.Named(method), new() { Regularizer = Regularizers[name] });

        Expect.Ends(RunStatus.Converged, run);
        Assert.InRange(run.Error!.Value, 0, 0.2 * problem.SolveNoisy(1e-2, Cases.Named(method)).Error!.Value);
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_nonlinear_problem_is_solved(string name, string method)
    {
        var problem = new Problem(new Exponential(30)) { Truth = Truth, Eta = 0.2 };
        var options = new SolveOptions { Regularizer = Regularizers[name], Stop = new() { Tau = 2 } };

        Run run = problem.SolveNoisy(1e-3, Cases.Named(method), options);

        Expect.Ends(RunStatus.Converged, run);
        Assert.InRange(run.Error!.Value, 0, 4e-3);
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Iterating_allocates_nothing(string name, string method) =>
        Allocation.AssertNoneWhileIterating(Fredholm.Create(101), method, Regularizers[name]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Runs_that_share_a_regularizer_in_turn_or_between_threads_are_identical(string name, string method)
    {
        Problem problem = Fredholm.Create(101);
        SolveOptions options = Cases.Steps(40) with { Regularizer = Regularizers[name] };
        double[] Solve(int run) => problem.SolveNoisy(1e-6, Cases.Named(method), options).Solution;

        double[] first = Solve(0);

        Assert.All([.. ParallelEnumerable.Range(1, 4).Select(Solve)], solution => Assert.Equal(first, solution));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_map_passes_a_NaN_on_for_the_solver_to_see(string name) =>
        Assert.Contains(double.NaN, Regularizers[name].On(10, 3).Of([double.NaN, .. Truth[1..]]));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_map_refuses_vectors_of_another_length(string name)
    {
        MirrorMap map = Regularizers[name].On(10, 3);

        Assert.Throws<ArgumentException>(() => map.Apply(new double[29], new double[30]));
        Assert.Throws<ArgumentException>(() => map.Apply(new double[30], new double[29]));
    }

    [Fact]
    public void Sigma_is_that_of_the_quadratic_term() =>
        Assert.Equal([0.5, 0.5, 1, 1, 1, 1], Regularizers.Values.Select(regularizer => regularizer.Sigma));
}
