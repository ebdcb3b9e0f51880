using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class MatrixTests : IDisposable
{
    private readonly Bench _bench = new();

    public MatrixTests()
    {
        _bench.Write("A.txt", 8, 6, Entry);
        _bench.Write("x.txt", 6, 1, (row, _) => row + 1);
    }

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("A.npy", "shape = [2, 2]", true)]
    [InlineData("A.npy", "shape = [2, 2], order = 'columns'", false)]
    [InlineData("A.npy", "eta = 0", false)]
    [InlineData("A.txt", "shape = [2, 2]", true)]
    public void A_matrix_for_an_image_asks_for_the_order(string file, string more, bool warns)
    {
        _bench.Write("A.txt", 4, 4, (row, column) => row + column);
        _bench.Write("x", 4, 1, (row, _) => row);
        var ones = Picture.Of([.. Enumerable.Repeat(1.0, 16)], 4);
        File.WriteAllBytes(_bench.Sandbox.PathOf("A.npy"), Reports.NpyExport.Bytes(ones));

        var study = _bench.Load($$"""
            problem = { kind = "matrix", file = "{{file}}", truth = "x", {{more}} }
            noise.relative = 0.05
            method.kind = "ahb"
            """);

        Assert.Equal(warns, study.Warnings.Any(warning => warning.Contains("order = \"rows\"")));
    }

    [Theory]
    [InlineData("full", 4)]
    [InlineData("thin", 6)]
    public void The_same_matrix_in_every_format_gives_the_same_job_and_result(string matrix, int columns)
    {
        _bench.Write("x.txt", 1, columns, (_, column) => column + 1);
        string[] files = Directory.GetFiles(Path.Combine(Sandbox.Repository, "tests/arrays"), $"{matrix}*");

        var results = files.Select(file => _bench.Run(Study("truth = 'x.txt'", file: file)).Single()).ToList();

        Assert.True(results.Count > 15);
        Assert.Equal(JobStatus.Converged,
            Assert.Single(results.DistinctBy(run => (run.Id, run.Iterations, run.Error, run.Residual))).Status);
    }

    [Fact]
    public void A_changed_file_reruns_its_jobs_and_a_moved_one_does_not()
    {
        var sandbox = _bench.Sandbox;
        sandbox.Run("run", sandbox.Write("s.toml", Study("truth = 'x.txt'")));

        File.Move(sandbox.PathOf("A.txt"), sandbox.PathOf("B#1.txt"));
        Assert.Contains(
            "0 to run", sandbox.Run("run", sandbox.Write("s.toml", Study("truth = 'x.txt'", file: "B#1.txt"))).Errors);

        _bench.Write("B#1.txt", 8, 6, (row, column) => 2 * Entry(row, column));
        Assert.Contains("1 to run", sandbox.Run("run", "s.toml").Errors);
    }

    [Theory]
    [InlineData("constant")]
    [InlineData("adaptive")]
    public void The_default_step_suits_any_scale(string step)
    {
        int IterationsAt(int power)
        {
            _bench.Write("A.txt", 8, 6, (row, column) => Math.ScaleB(Entry(row, column), power));
            var run = _bench.Run(Study("truth = 'x.txt'") + $"step = '{step}'").Single();
            Assert.Equal(JobStatus.Converged, run.Status);
            return run.Iterations;
        }

        Assert.Single(new[] { -60, 0, 60 }.Select(IterationsAt).Distinct());
    }

    [Fact]
    public void Measured_data_get_no_noise_and_have_an_error_only_with_a_truth()
    {
        _bench.Write("y.txt", 8, 1, (row, _) => Enumerable.Range(0, 6).Sum(column => Entry(row, column) * (column + 1)));

        var blind = _bench.Run(Study("[data]\nfile = 'y.txt'", noise: "1e-9")).Single();
        var known = _bench.Run(Study("truth = 'x.txt'\n[data]\nfile = 'y.txt'", noise: "1e-9")).Single();

        Assert.Null(blind.Error);
        Assert.Equal(blind.EncodedSolution, known.EncodedSolution);
        Assert.InRange(known.Error!.Value, 0, 1e-6);
    }

    [Theory]
    [InlineData("columns", "image.txt", "")]
    [InlineData("columns", "by-columns.txt", "shape = [2, 3]")]
    [InlineData("rows", "image.txt", "")]
    [InlineData("rows", "x.txt", "shape = [2, 3]")]
    public void An_image_keeps_its_orientation(string order, string truth, string shape)
    {
        _bench.Write("image.txt", 2, 3, (row, column) => (3 * row) + column + 1);
        _bench.Write("by-columns.txt", 6, 1, (at, _) => (3 * (at % 2)) + (at / 2) + 1);
        _bench.Write("A.txt", 6, 6, (row, column) => row == column ? 1 : 0);
        string data = order == "rows" ? "x.txt" : "by-columns.txt";

        var run = _bench.Run(Study($"truth = '{truth}'\norder = '{order}'\n{shape}\n[data]\nfile = '{data}'", noise: "1e-9"))
            .Single();

        Assert.Equal((2, 3), (run.ReadSolution()!.Rows, run.ReadSolution()!.Columns));
        Assert.Equal([1, 4, 2, 5, 3, 6], run.ReadSolution()!.Values.Select(value => Math.Round(value, 5)));
        Assert.InRange(run.Error!.Value, 0, 1e-6);
    }

    [Theory]
    [InlineData("", "The problem has no data")]
    [InlineData("truth = 'A.txt#1'", "truth (A.txt#1) has 8 values, but the 8 x 6 matrix has 6 unknowns")]
    [InlineData("[data]\nfile = 'x.txt'", "have 6 values, but the 8 x 6 matrix has 8 data values")]
    [InlineData("[data]\nfile = 'A.txt'", "add #name or #number")]
    [InlineData("[data]", "[data] needs the key 'file'")]
    [InlineData("truth = 'x.txt'\nshape = [2, 2]", "4 pixels, but the matrix is 8 x 6")]
    [InlineData("truth = 'image.txt'\nshape = [3, 2]", "as 2 x 3, but the unknown is 3 x 2")]
    public void What_does_not_fit_is_refused_with_both_sizes(string keys, string cause)
    {
        _bench.Write("image.txt", 2, 3, (_, _) => 1);

        Assert.Contains(cause, _bench.Faults(Study(keys)));
    }

    [Theory]
    [InlineData(5, 13, "")]
    [InlineData(9, 9, "layout")]
    public void A_sinogram_may_lie_either_way_and_a_square_one_needs_the_layout(int views, int rays, string needs)
    {
        double[] exact = Tomography.Create(new()
        {
            Kind = ScanKind.Parallel,
            Size = 8,
            Rays = rays,
            Angles = ScanGeometry.EqualAngles(ScanKind.Parallel, views),
        }).ExactData();
        _bench.Write("views-by-rays", views, rays, (view, ray) => exact[(view * rays) + ray]);
        _bench.Write("rays-by-views", rays, views, (ray, view) => exact[(view * rays) + ray]);
        _bench.Write("flat", 1, exact.Length, (_, at) => exact[at]);
        string RaysOf(string file) => file == "flat" ? $", rays = {rays}" : "";
        string Scan(string file, string layout = "") => $$"""
            problem = { kind = "tomography", geometry = "parallel", size = 8, views = {{views}}{{RaysOf(file)}} }
            data = { file = "{{file}}"{{(layout == "" ? "" : $", layout = '{file}'")}} }
            noise.relative = 0.05
            method.kind = "ahb"
            """;

        var runs = new[] { Scan("flat"), Scan("views-by-rays", needs), Scan("rays-by-views", needs) }.SelectMany(_bench.Run)
            .ToList();

        Assert.Equal(JobStatus.Converged, Assert.Single(runs.DistinctBy(run => run.EncodedSolution)).Status);
        Assert.All(runs, run => Assert.Null(run.Error));
        Assert.Equal(
            needs != "", Record.Exception(() => _bench.Load(Scan("views-by-rays")))?.Message.Contains("add layout") == true);
    }

    private static double Entry(int row, int column) => 1.0 / (1 + Math.Abs(row - column));

    private static string Study(string keys, string file = "A.txt", string noise = "0.01") => $"""
        name = "s"
        noise.relative = {noise}
        [problem]
        kind = "matrix"
        file = '{file}'
        {keys}
        [[method]]
        kind = "ahb"

        """;
}
