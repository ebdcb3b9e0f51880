namespace Ahb.Solvers.Tests;

public class NuTests
{
    [Fact]
    public void It_matches_the_reference() => Golden.AssertMatches(Method.Nu(), "nu");

    [Fact]
    public void Nu_of_one_half_does_not_divide_by_zero_in_its_first_step() =>
        Expect.Ends(RunStatus.MaxIterations, Fredholm.Create(50).SolveNoisy(0, Method.Nu(nu: 0.5), Cases.Steps(9)));
}
