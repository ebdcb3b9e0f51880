namespace Ahb.Solvers.Tests;

public class ScaleTests
{
    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void The_scale_of_the_solution_changes_no_count(string name)
    {
        Problem problem = Cases.RandomProblem(40, 30, seed: 3);
        double delta = 0.01 * problem.Operator.Range.Norm(problem.ExactData());
        Run plain = problem.SolveNoisy(delta, Cases.Named(name));

        Assert.All([1e-250, 1e-170, 1e-100, 1e100, 1e160, 1e250], scale =>
        {
            var scaled = problem with { Truth = Array.ConvertAll(problem.Truth!, value => value * scale) };
            Run run = scaled.SolveNoisy(delta * scale, Cases.Named(name));

            Assert.Equal((RunStatus.Converged, plain.Iterations), (run.Status, run.Iterations));
            Assert.Equal(plain.RelativeError!.Value, run.RelativeError!.Value, 1e-6);
        });
    }
}
