using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>What holds for each problem in <see cref="BuiltInKinds"/> that needs no file.</summary>
public sealed class EveryProblemTests
{
    private const int MostColumnsRead = 500;

    // Each kind gets those that it has.
    private static readonly Dictionary<string, int> SmallSizes = new()
    {
        [Keys.Nodes] = 36,
        [Keys.Cells] = 12,
        [Keys.Size] = 12,
        [Keys.Views] = 7,
        [Keys.Rays] = 19,
    };

    public static TheoryData<string> Problems => [.. Kinds.Select(kind => kind.Name)];

    public static TheoryData<string> LinearProblems => [.. Kinds.Where(kind => kind.IsLinear).Select(kind => kind.Name)];

    private static IEnumerable<ProblemKind> Kinds =>
        Catalog.BuiltIn.Visible<ProblemKind>().Where(kind => !kind.OwnKeys.Any(key => key.IsRequired));

    [Theory]
    [MemberData(nameof(Problems))]
    public void Its_adjoint_and_its_derivative_belong_to_it(string name)
    {
        var (kind, _, problem) = Small(name);
        using var tests = new OperatorTests(problem);

        Assert.Equal(kind.IsLinear, problem.Operator is LinearOperator);
        Assert.InRange(tests.Adjoint(), 0, kind.IsLinear ? 1e-13 : 1e-7);
        Assert.InRange(tests.Derivative(), 0, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void It_is_as_large_as_it_says_and_shows_the_truth_that_it_uses(string name)
    {
        var (kind, settings, problem) = Small(name);
        var (size, domain, truth) = (kind.Measure(settings, new Inputs()), problem.Operator.Domain, kind.Truth(settings)!);

        Assert.Equal((domain.Rows, domain.Columns, problem.Operator.Range.Dimension), (size.Rows, size.Columns, size.DataLength));
        Assert.Equal((domain.Rows, domain.Columns), (truth.Rows, truth.Columns));
        Assert.Equal(problem.Truth!, truth.Values);
    }

    [Theory]
    [MemberData(nameof(LinearProblems))]
    public void It_has_negative_entries_exactly_if_it_says_so(string name)
    {
        var (kind, settings, problem) = Small(name);
        var (forward, columns) = ((LinearOperator)problem.Operator, problem.Operator.Domain.Dimension);

        var entries = Enumerable.Range(0, columns).Where(column => column % (1 + (columns / MostColumnsRead)) == 0)
            .SelectMany(forward.Column);

        Assert.Equal(kind.HasNegativeEntries(settings, new Inputs()), entries.Min() < -1e-12 * forward.Norm);
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void It_has_the_pinned_bits(string name)
    {
        var (_, _, problem) = Small(name);
        var linearization = problem.Operator.CreateLinearization();
        double[] data = new double[problem.Operator.Range.Dimension], back = new double[problem.Truth!.Length];

        Assert.True(linearization.TryEvaluate(Array.ConvertAll(problem.Truth, value => value + 0.25), data));
        linearization.ApplyAdjoint(data, back);

        Pins.Hold(name, [.. problem.Truth, .. data, .. back]);
    }

    private static (ProblemKind Kind, Settings Settings, Problem Problem) Small(string name)
    {
        var kind = Catalog.BuiltIn.Named<ProblemKind>(name)!;
        var settings = Built.Settings($"kind = '{name}'" + string.Concat(kind.OwnKeys
            .Where(key => SmallSizes.ContainsKey(key)).Select(key => $", {Keys.NameOf(key)} = {SmallSizes[key]}")));
        return (kind, settings, Built.Problem(settings));
    }
}
