namespace Ahb.Solvers.Tests;

public class EveryMethodTests
{
    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void Iterating_allocates_nothing(string name) => AssertNoAllocation(name, Regularizer.Quadratic);

    [Theory]
    [MemberData(nameof(Cases.GeneralMethods), MemberType = typeof(Cases))]
    public void Iterating_through_a_mirror_map_allocates_nothing(string name) =>
        AssertNoAllocation(name, new Shrinkage(1, 0.1));

    [Theory]
    [MemberData(nameof(Cases.GeneralMethods), MemberType = typeof(Cases))]
    public void The_quadratic_fast_path_agrees_with_the_general_one(string name)
    {
        Problem problem = Fredholm.Create(37) with { Initial = Cases.RandomVector(37, seed: 2) };
        SolveOptions fast = Cases.Steps(8), general = fast with { Regularizer = new Shrinkage(1, 0) };

        Expect.Close(
            problem.SolveNoisy(1e-4, Cases.Named(name), general).Solution,
            problem.SolveNoisy(1e-4, Cases.Named(name), fast).Solution,
            1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases.GeneralMethods), MemberType = typeof(Cases))]
    public void A_nonlinear_problem_with_a_sparse_solution_is_solved(string name)
    {
        var problem = new Problem(new Exponential(5)) { Truth = [0, -0.2, 0, 0.1, 0], Eta = 0.2 };
        var options = new SolveOptions { Regularizer = new Shrinkage(1, 0.05), Stop = new() { Tau = 2 } };

        Run run = problem.SolveNoisy(1e-5, Cases.Named(name), options);

        Expect.Ends(RunStatus.Converged, run);
        Assert.InRange(run.Error!.Value, 0, 1e-4);
        Assert.Equal(0, run.Solution[0]);
    }

    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void Scaling_the_operator_and_the_noise_changes_nothing(string name)
    {
        Run Solve(double scale) => new Problem(Cases.Diagonal(scale, scale / 2, scale / 5)) { Truth = [1, 2, 3] }
            .SolveNoisy(1e-3 * scale, Cases.Named(name));

        Assert.All([-480, 480], power => Expect.Close(Solve(1).Solution, Solve(Math.ScaleB(1, power)).Solution, 1e-6));
    }

    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void Runs_that_share_a_problem_between_threads_are_identical(string name)
    {
        Problem problem = Fredholm.Create(203);

        double[][] solutions =
            [.. ParallelEnumerable.Range(0, 4).Select(_ => problem.SolveNoisy(1e-3, Cases.Named(name)).Solution)];

        Assert.All(solutions, solution => Assert.Equal(solutions[0], solution));
    }

    [Theory]
    [InlineData("nu")]
    [InlineData("cgls")]
    public void Linear_methods_refuse_what_they_cannot_solve(string name)
    {
        var nonlinear = new Problem(new Exponential(1)) { Truth = [0] };
        var sparse = new SolveOptions { Regularizer = new Shrinkage(1, 1) };

        Expect.Refused($"{name} needs a linear operator", () => nonlinear.SolveNoisy(0, Cases.Named(name)));
        Expect.Refused("quadratic regularizer", () => Fredholm.Create(5).SolveNoisy(0, Cases.Named(name), sparse));
    }

    private static void AssertNoAllocation(string name, Regularizer regularizer) =>
        Allocation.AssertNoneWhileIterating(Fredholm.Create(500), name, regularizer);
}
