using System.Collections.Concurrent;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A problem from a script. Only building it shows whether it is linear, and what its η is.</summary>
internal sealed class PythonProblemKind(PythonScript script, PythonFunction function) : OpaqueProblemKind
{
    private const double UsualEta = 0.01;

    // Beyond this, the study is first checked for its size.
    private const int MostProblemsBuiltEarly = 10_000;

    private readonly ConcurrentDictionary<string, bool> _hasNegativeEntries = new();

    public override string Name => function.Name;

    public override string Help => function.Help;

    public override IReadOnlyList<KeySpec> OwnKeys { get; } = [.. function.Specs, ReduceKey.Spec];

    public override string Plugin => script.Identity;

    public override string Runtime => script.Versions;

    public override OperatorRemedies Remedies { get; } = new(
        Adjoint: "rmatvec must be the transpose of matvec, and adjoint that of derivative.",
        Linearity: "matvec must be linear.",
        Derivative: "derivative(x, h) must be the derivative of forward at x, applied to h.");

    public override bool IsLinearAt(Settings settings, Inputs inputs) => FactsOf(settings, inputs).IsLinear;

    /// <summary>A sweep has one default for η, so it gets the largest, which holds for all of its problems.</summary>
    public override (ProblemDefaults Defaults, bool IsLinear) TraitsIn(BlockBuilder shared, Inputs inputs)
    {
        using var job = Limited(shared.Given);
        List<Facts> built = shared.Count > MostProblemsBuiltEarly ? []
            : [.. shared.Preview(Keys.Truth, Keys.Initial).Select(settings => TryFactsOf(settings, inputs)).OfType<Facts>()];
        double[] etas = [.. built.Select(facts => facts.Eta).Distinct().DefaultIfEmpty()];
        if (etas.Length > 1 && !shared.IsGiven(Keys.Eta))
        {
            shared.Warn(Keys.Problem, $"The eta of {Name} depends on its settings, and every job gets the largest, "
                + $"{Numbers.Exact(etas.Max())}. To choose another, set eta under [problem].");
        }

        return (Defaults with { Eta = etas.Max() }, built.TrueForAll(facts => facts.IsLinear));
    }

    public override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        using var job = Limited(given);
        base.Check(settings, inputs, given);
    }

    public override bool HasNegativeEntries(Settings settings, Inputs inputs) =>
        _hasNegativeEntries.TryGetValue(IdentityOf(settings), out bool known)
            ? known
            : base.HasNegativeEntries(settings, inputs);

    // Only a stored matrix has had its signs looked at.
    public override bool IsStoredMatrix(Settings settings, Inputs inputs) =>
        TryFactsOf(settings, inputs) is not null && _hasNegativeEntries.ContainsKey(IdentityOf(settings));

    /// <summary>Every flat vector is in the order of ravel(), in a file as in the script.</summary>
    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs)
    {
        var size = Measure(settings, inputs);
        return key is not (Keys.Truth or Keys.Initial) ? array.ToRowMajor()
            : array.Columns == 1 ? NumericArray.ByColumns((int)size.Rows, (int)size.Columns, array.ToColumnMajor())
            : array.ToColumnMajor();
    }

    public override void Release()
    {
        base.Release();
        script.Release();
    }

    protected override Problem Create(Settings settings, Inputs inputs)
    {
        var recipe = new PythonRecipe(script, Name, IdentityOf(settings), () => Request(settings, inputs));
        using var own = PluginJob.Current is null ? PluginJob.OutsideStudy() : null;
        var built = script.ChildOf(PluginJob.Current!).Build(PluginJob.Current!, recipe.Identity, recipe.Request());
        var (rows, columns) = (built.Get<int>("rows"), built.Get<int>("columns"));
        var (domain, range) = (Space.Euclidean(rows * columns).AsImage(rows, columns), Space.Euclidean(built.Get<int>("data")));
        List<string> names = [.. built.Json["vectors"]!.AsArray().Select(name => (string)name!)];
        double[]? Vector(string name) =>
            names.IndexOf(name) is >= 0 and var at ? NumericArray.ByColumns(rows, columns, built.Array<double>(at)) : null;

        var (truth, initial, form) = (Vector("truth"), Vector("initial"), built.Get<string>("form"));
        Operator forward = form switch
        {
            "linear" => new PythonLinearOperator(domain, range, recipe),
            "nonlinear" =>
                new PythonNonlinearOperator(domain, range, recipe, truth ?? initial ?? PointOf(settings, inputs, domain)),
            _ => OperatorOf(MatrixOf(built, names.Count, range.Dimension, domain.Dimension), domain, recipe.Identity),
        };
        double eta = (double?)built.Json["eta"] ?? (form == "nonlinear" ? UsualEta : 0);
        return new(forward) { Truth = truth, Initial = initial, Eta = eta };
    }

    // A script does not see [data] or reduce.
    protected override string IdentityOf(Settings settings) =>
        settings.Identity(key => Keys.TableOf(key) == "problem" && PreparedProblem.DependsOn(key) && key != Keys.Reduce);

    // While a study is read, its own max_seconds limits a script that hangs.
    private static PluginJob? Limited(GivenKeys given) => given.Axes.GetValueOrDefault(Keys.MaxSeconds) is { Count: > 0 } limits
        ? new(limits.Values.Max(limit => limit.Number), 0, CancellationToken.None)
        : null;

    private static NumericArray? Example(Settings settings, Inputs inputs) =>
        inputs.Of(settings, Keys.Truth) ?? inputs.Of(settings, Keys.Initial);

    private static double[] PointOf(Settings settings, Inputs inputs, Space domain) =>
        Example(settings, inputs) is { } given && given.Length == domain.Dimension
            ? NumericArray.ByColumns(domain.Rows, domain.Columns, given.ToRowMajor())
            : new double[domain.Dimension];

    private static NumericArray MatrixOf(PythonDocument built, int first, int rows, int columns) =>
        built.Get<string>("form") == "dense"
            ? NumericArray.Dense(rows, columns, built.Array<double>(first))
            : NumericArray.Of(
                rows, columns, new(built.Array<int>(first + 2), built.Array<int>(first + 1), built.Array<double>(first)));

    private LinearOperator OperatorOf(NumericArray matrix, Space domain, string identity)
    {
        _hasNegativeEntries[identity] = (matrix.Sparse?.Values ?? matrix.ToColumnMajor()).Any(entry => entry < 0);
        return matrix.Sparse is { } sparse
            ? LinearOperator.FromSparseRows(matrix.Rows, matrix.Columns, sparse.Starts, sparse.Columns, sparse.Values, domain)
            : LinearOperator.FromColumnMajor(matrix.Rows, matrix.Columns, matrix.ToColumnMajor(), domain);
    }

    private PythonDocument Request(Settings settings, Inputs inputs)
    {
        var request = function.Call(settings, inputs, new([]));
        request.Json["like"] = Example(settings, inputs) is { } example ? PythonFunction.Dense(example, request) : null;
        return request;
    }
}
