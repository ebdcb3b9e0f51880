using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class HeavyBallTests
{
    [Fact]
    public void It_agrees_with_NumPy() =>
        Built.GoldenTomography("quadratic", "kind = 'heavy-ball', step = 'constant'").Gave(62, 1.710706, 4.310294);

    [Fact]
    public void Without_momentum_it_is_Landweber() => Assert.Equal(
        Built.GoldenTomography("l1", "kind = 'landweber'").ReadSolution(),
        Built.GoldenTomography("l1", "kind = 'heavy-ball', beta = 0").ReadSolution());

    [Theory]
    [InlineData(2.99, false, RunStatus.Converged)]
    [InlineData(3, true, RunStatus.MaxIterations)]
    [InlineData(3.01, true, RunStatus.Diverged)]
    public void Its_limit_is_where_it_stops_converging(double mu0, bool isPast, RunStatus status)
    {
        string keys = FormattableString.Invariant($"beta = 0.5, mu0 = {mu0}");

        var run = Fredholm.Create(50)
            .Solve(0.01, Built.Method("heavy-ball", keys), new() { Stop = new() { MaxIterations = 5000 } });

        Assert.Equal(isPast, StepLimit.IsExceeded(Built.Settings("kind = 'fredholm'", $"kind = 'heavy-ball', {keys}")));
        Assert.Equal(status, run.Status);
    }

    [Theory]
    [InlineData("regularizer.kind = 'nonnegative'", "")]
    [InlineData("", "step = 'adaptive'")]
    public void Elsewhere_it_states_no_limit(string top, string keys) =>
        Assert.Null(StepLimit.Of(Read.Study(Studies.Small(top: top, method: "'heavy-ball'") + keys).SettingsAt(0)));

    [Theory]
    [InlineData("'heavy-ball'", "not a cap")]
    [InlineData("['ahb', 'heavy-ball']", "list them apart")]
    public void A_momentum_of_one_or_more_is_refused(string kind, string remedy) =>
        Assert.Contains(remedy, Read.Faults(Studies.Small(method: kind) + "beta = inf"));
}
