using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class SignProbeTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(-1e-8, false)]
    [InlineData(-0.01, true)]
    [InlineData(-2, true)]
    public void A_plugins_operator_is_probed_for_negative_entries(double beside, bool isFound)
    {
        var kind = new PluginProblemKind(new Band(beside), "here@1");

        Assert.Equal(isFound, kind.HasNegativeEntries(new Settings([]), new Inputs()));
    }

    /// <summary>Ones on the diagonal, and another value beside it.</summary>
    private sealed class Band(double beside) : IProblemPlugin
    {
        public string Kind => "band";

        public IReadOnlyList<Setting> Settings => [];

        public Problem Create(ISettingValues values) => new(LinearOperator.FromColumnMajor(
            20, 20, [.. Enumerable.Range(0, 400).Select(at => (at % 21) switch { 0 => 1, 1 => beside, _ => 0 })]));
    }
}
