namespace Ahb.Tests;

public class ProblemTests
{
    private const string Tomography = "kind = 'tomography'\nsize = 16\nviews = 6\nrays = 23";
    private const string Elliptic = "kind = 'elliptic'\ncells = 10";

    [Theory]
    [InlineData("kind = 'tomography'", "geometry = 'fan-curved'\nsize = 256\nviews = 60\nsource_distance = 512")]
    [InlineData("kind = 'tomography'\ngeometry = 'parallel'\npixel_size = 0.5", "ray_spacing = 0.5")]
    [InlineData("kind = 'tomography'\ngeometry = 'fan-flat'", "detector_distance = 1024")]
    [InlineData("kind = 'elliptic'", "cells = 128\neta = 0.01")]
    public void Stating_a_default_changes_no_id(string problem, string stated) =>
        Assert.Equal(Read.Ids(Study(problem)), Read.Ids(Study($"{problem}\n{stated}")));

    [Fact]
    public void A_box_may_have_equal_bounds()
    {
        using var bench = new Bench();

        var run = Assert.Single(bench.Run(Studies.Small(
            top: "regularizer = { kind = 'box', lower = 0.5, upper = 0.5 }\nstop.max_iterations = 3")));

        Assert.Equal(Enumerable.Repeat(0.5, 50), run.ReadSolution()!.Values);
    }

    [Fact]
    public void Angles_are_one_value_as_a_list_or_as_a_range()
    {
        var listed = Read.Ids(Study("kind = 'tomography'\nangles = [0, 45, 90]"));

        Assert.Single(listed);
        Assert.Equal(listed, Read.Ids(Study("kind = 'tomography'\nangles = { from = 0, to = 90, step = 45 }")));
        Assert.Equal(2, Read.Ids(Study("kind = 'tomography'\nangles = [[0, 90], [0, 45, 90]]")).Count);
    }

    [Theory]
    [InlineData(Elliptic, "kind = 'quadratic'", "cgls", "cgls needs a linear problem")]
    [InlineData(Tomography, "", "nu", "nu needs the quadratic regularizer, not tv")]
    [InlineData(Tomography, "kind = 'box'", "ahb", "A box needs a bound")]
    [InlineData(Tomography, "kind = 'box'\nlower = [0, 2]\nupper = 1", "ahb", "lower = 2 is above upper = 1")]
    [InlineData(Tomography, "kind = 'nonnegative'\nkappa = 2", "ahb", "kappa does not apply")]
    [InlineData(Tomography, "warm_start = 3", "ahb", "Use true or false")]
    [InlineData(Tomography + "\nangles = [0]", "", "ahb", "views and angles are both given")]
    [InlineData(Tomography + "\nsource_distance = 5", "", "ahb", "s.toml:7: The source would be inside the image")]
    [InlineData(Tomography + "\nray_spacing = 1", "", "ahb", "ray_spacing does not apply")]
    [InlineData(Tomography + "\npixel_size = 1e308", "", "ahb", "pixel_size")]
    [InlineData("kind = 'tomography'\nsize = 1e6", "", "ahb", "Lower size")]
    [InlineData("kind = 'tomography'\nviews = 2e9", "", "ahb", "Lower views")]
    [InlineData("kind = 'tomography'\nrays = 2e9", "", "ahb", "Lower rays")]
    [InlineData("kind = 'elliptic'\ncells = 1e6", "", "ahb", "Lower cells")]
    public void What_cannot_run_is_refused_when_it_is_read(string problem, string regularizer, string method, string fault) =>
        Assert.Contains(fault, Read.Faults(Study(problem, regularizer, method)));

    [Theory]
    [InlineData("kind = 'fredholm'\nnodes = 40", 40, 1)]
    [InlineData(Tomography + "\ngeometry = ['fan-curved', 'fan-flat', 'parallel']", 16, 16)]
    [InlineData(Elliptic, 9, 9)]
    public void Every_method_works_with_every_regularizer(string problem, int rows, int columns)
    {
        const string Regularizers = "kind = ['quadratic', 'nonnegative', 'box', 'l1', 'tv']\nlower = -2\nupper = 2\n"
            + "warm_start = [false, true]\ninner_iterations = 20";
        var loaded = Read.Loaded(Study(problem, Regularizers, "landweber', 'nesterov', 'ahb', 'ahb-joint"));
        var runner = new JobRunner(Catalog.BuiltIn, loaded.Inputs);

        Assert.All(loaded.Study.Jobs.Select(job => runner.Run(job, default)), result =>
        {
            Assert.Equal((JobStatus.Converged, ""), (result.Status, result.Message));
            Assert.True(result.Iterations > 0 && result.RelativeError < 1);
            Assert.Equal((rows, columns), (result.ReadSolution()!.Rows, result.ReadSolution()!.Columns));
        });
    }

    [Fact]
    public void A_problems_jobs_stay_together_and_the_longest_comes_first()
    {
        var study = Read.Study(Study("kind = 'tomography'\nsize = [16, 64]", "", "ahb', 'landweber", "[0.1, 0.001]"));

        var order = new JobOrder(study).Jobs.Select(job => study.JobAt(job).Settings).ToList();

        Assert.Equal([64, 64, 64, 64, 16, 16, 16, 16], order.Select(settings => settings.Whole(Keys.Size)));
        Assert.Equal(("landweber", 0.001), (order[0].Text(Keys.Method), order[0].NoiseLevel));
    }

    [Fact]
    public void A_large_problem_takes_enough_draws_in_a_row_to_share_passes()
    {
        var study = Read.Study("""
            repetitions = 40
            problem = { kind = "shaw", nodes = [700, 800] }
            noise.relative = [0.1, 0.01]
            method.kind = "ahb"
            """);

        var nodes = new JobOrder(study).Jobs.Select(job => study.JobAt(job).Settings.Whole(Keys.Nodes));

        (int Nodes, int Jobs)[] stretches = [(800, 64), (700, 64), (800, 16), (700, 16)];
        Assert.Equal(stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Nodes, stretch.Jobs)), nodes);
    }

    [Fact]
    public void The_cache_builds_a_problem_once_for_all_threads_and_lets_go_at_its_bound()
    {
        var study = Read.Study(Study("kind = 'fredholm'\nnodes = [1000, 1001]"));
        var (first, second) = (study.SettingsAt(0), study.SettingsAt(1));
        var roomy = new ProblemCache(Catalog.BuiltIn, new Inputs(), 1e9);
        var tight = new ProblemCache(Catalog.BuiltIn, new Inputs(), 100_000);

        var shared = Assert.Single(Enumerable.Range(0, 16).AsParallel().Select(_ => Use(roomy, first)).Distinct().ToList());
        var evicted = Use(tight, first);
        Use(roomy, second);
        Use(tight, second);

        Assert.Same(shared, Use(roomy, first));
        Assert.NotSame(evicted, Use(tight, first));
    }

    private static PreparedProblem Use(ProblemCache cache, Settings settings)
    {
        using var entry = cache.Borrow(settings);
        return entry.Build();
    }

    private static string Study(string problem, string regularizer = "", string method = "ahb", string noise = "0.05") => $"""
        name = "s"
        [problem]
        {problem}
        [regularizer]
        {regularizer}
        [noise]
        {(problem.Contains("elliptic") ? "absolute = 0.002" : $"relative = {noise}")}
        [[method]]
        kind = ['{method}']
        """;
}
