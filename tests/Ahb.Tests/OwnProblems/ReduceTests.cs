namespace Ahb.Tests;

public sealed class ReduceTests : IDisposable
{
    // AHB without a cap on its momentum magnifies any rounding.
    private const string Methods = """
        method = [{ kind = ["landweber", "nesterov", "nu", "cgls", "heavy-ball", "newton-cg"] },
            { kind = ["ahb", "ahb-joint"], beta = 0.5 }]

        """;

    private const string Shaw = "noise.relative = 0.01\nproblem.kind = 'shaw'\nproblem.nodes = 16\n";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(40, 24, "noise.relative = 0.02\nrepetitions = 2")]
    [InlineData(15, 24, "noise = { relative = 0.02, model = 'impulse' }\nproblem.initial = 'start.txt'")]
    [InlineData(26, 24, "noise.relative = 0.02\ndata.weights = 'w.txt'\nproblem.order = 'rows'")]
    [InlineData(40, 24, "noise.relative = 0.02\nstop.delta = 'estimated'")]
    [InlineData(40, 24, "data = { file = 'y.txt', weights = 'w.txt' }\nproblem.initial = 'start.txt'")]
    public void Every_method_that_is_allowed_gives_the_same_run(int rows, int columns, string rest)
    {
        double Entry(int row, int column) => Math.Exp(-Math.Abs((row * (double)columns / rows) - column) / 2);
        _bench.Write("A.txt", rows, columns, Entry);
        _bench.Write("x.txt", 6, 4, (row, column) => Truth(row + (6 * column)));
        _bench.Write("start.txt", 6, 4, (row, column) => (row - column) % 3 / 10.0);
        _bench.Write("w.txt", rows, 1, (row, _) => row % 4);
        _bench.Write("y.txt", rows, 1, (row, _) =>
            Enumerable.Range(0, columns).Sum(column => Entry(row, column) * Truth(column)) + (0.1 * Math.Sin(row * row)));
        string study = $"{Methods}{rest}\nproblem.kind = 'matrix'\nproblem.file = 'A.txt'\nproblem.truth = 'x.txt'\n"
            + "stop.max_iterations = 300\n";

        var (plain, reduced) = (_bench.Run(study), _bench.Run(study + "problem.reduce = true"));

        Assert.Equal(plain.Count, reduced.Count);
        Assert.All(plain, (run, at) => AssertAlike(run, reduced[at]));
        Assert.Contains(reduced, run => run.Status == JobStatus.Converged && run.Iterations > 2);
        Assert.Equal(rest.Contains("y.txt"), reduced[0].HasEncodedFit);

        static double Truth(int at) => 1 + Math.Sin(at / 3.0);
    }

    [Fact]
    public void Those_are_all_the_methods_that_are_allowed() => Assert.Equal(
        BuiltInKinds.All.OfType<MethodKind>().Where(kind => !kind.MayReadEntries).Select(kind => kind.Name).Order(),
        Read.Study(Methods + Shaw).Jobs.Select(job => job.Settings.Text(Keys.Method)).Order());

    [Fact]
    public void The_classic_equations_and_a_sparse_matrix_are_reduced_too()
    {
        string kinds = string.Join("', '", BuiltInKinds.All.OfType<ClassicEquationKind>().Select(kind => kind.Name));
        _bench.Write("tall.txt", 90, 60, (row, column) => row % 60 == column ? 1 + (row % 7) : 0);
        _bench.Write("wide.txt", 40, 60, (row, column) => row == column % 40 ? 1 + (column % 7) : 0);
        _bench.Write("x.txt", 60, 1, (row, _) => row);
        foreach (string problem in new[]
        {
            $"kind = ['{kinds}']\nnodes = 36", "kind = 'matrix'\nfile = ['tall.txt', 'wide.txt']\ntruth = 'x.txt'",
        })
        {
            string study = $"noise.relative = 0.02\nmethod.kind = 'nesterov'\n[problem]\n{problem}\n";
            var (plain, reduced) = (_bench.Run(study), _bench.Run(study + "reduce = true"));

            Assert.All(plain, (run, at) => AssertAlike(run, reduced[at]));
        }
    }

    [Fact]
    public void A_run_that_diverges_has_no_value_that_is_not_a_number()
    {
        var run = _bench.Run(Shaw + "problem.reduce = true\nmethod = { kind = 'landweber', mu0 = 1.7e308 }").Single();

        Assert.Equal(JobStatus.Diverged, run.Status);
        Assert.DoesNotContain(run.ReadSolution()!.Values, double.IsNaN);
    }

    [Fact]
    public void Only_true_changes_the_id()
    {
        const string Study = Shaw + "method.kind = 'ahb'\n";

        Assert.Equal([true, false], Read.Ids(Study + "problem.reduce = [false, true]").Select(id => id == Read.Ids(Study)[0]));
    }

    [Theory]
    [InlineData("method.kind = ['ahb', 'sirt']", "sirt needs reduce = false, since it reads single entries")]
    [InlineData("method.kind = 'ahb'\nregularizer.kind = 'nonnegative'", "ahb needs reduce = false with the nonnegative")]
    public void What_depends_on_the_basis_is_refused_or_left_out(string rest, string fault)
    {
        Assert.Contains(fault, Read.Faults($"{Shaw}{rest}\nproblem.reduce = true"));

        var study = Read.Study($"{Shaw}{rest}\nproblem.reduce = [false, true]");
        Assert.Contains("is left out where it does not apply: it needs reduce = false", study.Definition.Notices.Single());
        Assert.Single(study.Jobs, job =>
            job.Settings.Text(Keys.Method) == "sirt" || job.Settings.Text(Keys.Regularizer) != "quadratic");
    }

    [Fact]
    public void Problems_that_are_no_matrix_refuse_the_key() => Assert.Contains(
        "reduce does not apply with kind = \"fredholm\"",
        Read.Faults(Methods + "noise.relative = 0.01\nproblem = { kind = 'fredholm', reduce = true }"));

    [Fact]
    public void The_reduced_form_counts_as_memory_and_must_fit_an_array()
    {
        double BytesOf(string reduce)
        {
            var settings = Read.Study(Methods + Shaw.Replace("16", "1000") + reduce).SettingsAt(0);
            return ReduceKey.Measure(Catalog.BuiltIn.ProblemOf(settings), settings, new()).OperatorBytes;
        }

        _bench.Sandbox.Write("A.mtx", "%%MatrixMarket matrix coordinate real general\n50000 50000 1\n1 1 1\n");
        _bench.Write("x.txt", 50_000, 1, (_, _) => 1);

        Assert.InRange(BytesOf("problem.reduce = true") - BytesOf(""), 12e6, 13e6);
        Assert.Contains("more than an array holds. Remove reduce.", _bench.Faults(
            Methods + "noise.relative = 0.01\nproblem = { kind = 'matrix', file = 'A.mtx', truth = 'x.txt', reduce = true }"));
    }

    [Fact]
    public void It_is_computed_once_and_anew_after_a_cancelled_try()
    {
        using var prepared = _bench.Prepare(Methods + Shaw + "problem.reduce = true");
        using var cancelled = new CancellationTokenSource();
        var (told, token) = (new List<string?>(), TestContext.Current.CancellationToken);

        Assert.Throws<OperationCanceledException>(() => prepared.Reduction!.Get(_ => cancelled.Cancel(), cancelled.Token));
        Assert.Same(prepared.Reduction!.Get(told.Add, token), prepared.Reduction.Get(told.Add, token));
        Assert.Equal(("reducing the matrix, 0% done", 17, null), (told[0], told.Count, told[^1]));
    }

    [Theory]
    [InlineData("method.kind = 'ahb'", 10, 20_000, true)]
    [InlineData("method.kind = 'ahb'", 1, 2_000, false)]
    [InlineData("method.kind = 'ahb'", 10, 3_000_000, false)]
    [InlineData("method.kind = 'ahb'\nproblem.reduce = false", 10, 20_000, false)]
    [InlineData("method.kind = ['ahb', 'sirt']", 10, 20_000, false)]
    [InlineData("method.kind = 'ahb'\nregularizer.kind = 'l1'", 10, 20_000, false)]
    public void It_is_suggested_where_it_applies_and_saves_most_time(string rest, double seconds, int steps, bool isAdvised)
    {
        var loaded = Read.Loaded(Shaw.Replace("16", "1000") + rest);
        var results = loaded.Study.Jobs.Select(job => new JobResult
        {
            Id = job.Id,
            Seconds = seconds,
            WallSeconds = seconds,
            ForwardCalls = steps,
            AdjointCalls = steps,
        });

        string? advice = ReduceAdvice.Of(loaded, new(loaded.Study, [new() { Results = { results } }], loaded.Inputs));

        Assert.Equal(isAdvised, advice?.Contains("about 0.5 s of processor time in place of 10 s") ?? false);
        Assert.Equal(isAdvised, advice is not null);
    }

    internal static void AssertAlike(JobResult plain, JobResult reduced)
    {
        Assert.NotEqual(plain.Id, reduced.Id);
        Assert.Equal((plain.Status, plain.Iterations, plain.Work), (reduced.Status, reduced.Iterations, reduced.Work));
        Assert.Equal((plain.Delta, plain.Estimate?.ResidualCorrelation), (reduced.Delta, reduced.Estimate?.ResidualCorrelation));
        Assert.Equal(1, reduced.Residual / plain.Residual, 1e-7);
        Assert.Equal(1, reduced.Error!.Value / plain.Error!.Value, 1e-7);
        Assert.Equal(1, reduced.RelativeError!.Value / plain.RelativeError!.Value, 1e-7);
        AssertAlike(plain.ReadSolution(), reduced.ReadSolution());
        AssertAlike(plain.ReadFit()?.Data, reduced.ReadFit()?.Data);
        AssertAlike(plain.ReadFit()?.Residual, reduced.ReadFit()?.Residual);
    }

    private static void AssertAlike(Picture? plain, Picture? reduced)
    {
        Assert.Equal((plain?.Rows, plain?.Columns), (reduced?.Rows, reduced?.Columns));
        Assert.All(plain?.Values ?? [], (value, at) => Assert.Equal(value, reduced!.Values[at], 1e-6));
    }
}
