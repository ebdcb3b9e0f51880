using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>Each study is wrong in one way, and is told which. The same study without the mistake is told nothing.</summary>
public sealed class DiagnosisTests : IDisposable
{
    private const string Parallel = "geometry = 'parallel', size = 32";
    private const string Fan = "geometry = 'fan-flat', size = 32, source_distance = 50, ray_spacing = 2";
    private const string FullTurn = "angles = { from = 0, to = 352, step = 8 }";
    private const string Radians = "angles = { from = 0, to = 3.0717794835, count = 45 }";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData($"{Parallel}, {Radians}, angle_unit = 'radians'", $"{Parallel}, {Radians}", "add angle_unit = \"radians\"")]
    [InlineData($"{Parallel}, {FullTurn}", $"{Parallel}, {FullTurn}, angle_unit = 'radians'", "probably degrees")]
    [InlineData($"{Parallel}, views = 45, center = 25", $"{Parallel}, views = 45", "centre of rotation at ray 2")]
    [InlineData($"{Parallel}, views = 45, center = 24", $"{Parallel}, views = 45", "center = \"auto\"")]
    [InlineData($"{Parallel}, {FullTurn}", $"{Parallel}, views = 45", "angles = { from = 0, to = 352, count = 45 }")]
    [InlineData($"{Parallel}, views = 45", "geometry = 'parallel', size = 16, views = 45", "beyond the image")]
    [InlineData($"{Fan}, {FullTurn}, detector_distance = 90", $"{Fan}, {FullTurn}, detector_distance = 40", "distance = 90.")]
    [InlineData($"{Fan}, angles = {{ from = 0, to = -352, step = -8 }}", $"{Fan}, {FullTurn}", "turns the other way")]
    public void A_mistake_in_the_geometry_is_named(string right, string wrong, string remedy)
    {
        WriteScan(right, value => value);

        Assert.Empty(Load(right).Warnings);
        Assert.Contains(remedy, Assert.Single(Load(wrong).Warnings));
    }

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(40_000, 0.01)]
    public void Counts_are_told_to_add_their_flat_field(double open, double attenuation)
    {
        const string Scan = $"{Parallel}, views = 45";
        WriteScan(Scan, value => open * Math.Exp(-attenuation * value));

        Assert.Contains("add flat", Assert.Single(Load(Scan).Warnings));
        Assert.Empty(Load(Scan, $"data.flat = {open}").Warnings);
    }

    [Fact]
    public void A_square_sinogram_the_wrong_way_round_is_told_its_layout()
    {
        const string Scan = $"{Parallel}, views = 48";
        WriteScan(Scan, value => value);

        Assert.Empty(Load(Scan, "data.layout = 'views-by-rays'").Warnings);
        Assert.Contains("layout = \"views-by-rays\"", Assert.Single(Load(Scan, "data.layout = 'rays-by-views'").Warnings));
    }

    [Theory]
    [InlineData("size = 32, views = 12", 0.01)]
    [InlineData("size = 32, views = 60", 0.3)]
    [InlineData("geometry = 'parallel', size = 32, angles = { from = 0, to = 40, step = 1 }", 0.05)]
    [InlineData("geometry = 'parallel', size = 32, views = 8", 0.1)]
    [InlineData("geometry = 'parallel', size = 64, views = 90", 0.01)]
    [InlineData("geometry = 'fan-flat', size = 32, source_distance = 500, views = 40", 0.02)]
    public void A_hard_but_correct_scan_gets_no_warning(string scan, double noise)
    {
        WriteScan(scan, value => value, noise);
        var loaded = Load(scan);

        Assert.Empty(loaded.Warnings);
        Assert.DoesNotContain("does not fit", Made.Text(Made.ByRunning(loaded)));
    }

    [Theory]
    [InlineData("noise.relative = 0.01\nstop.max_iterations = 300")]
    [InlineData("noise.relative = 0.6")]
    [InlineData("")]
    public void A_misfit_is_not_blamed_on_the_noise_whether_the_runs_converge_or_not(string noise)
    {
        _bench.Write("A.txt", 200, 3, (row, column) => Math.Pow((row + 0.5) / 200, column));
        _bench.Write("y.txt", 200, 1, (row, _) => 1.5 + Math.Sin(row / 10.0));

        string text = Made.Text(Made.ByRunning(_bench.Load(
            $"problem = {{ kind = 'matrix', file = 'A.txt' }}\ndata.file = 'y.txt'\nmethod.kind = 'landweber'\n{noise}")));

        Assert.Contains("The model does not fit the data", text);
        Assert.DoesNotMatch("too low|A level of", text);
    }

    [Theory]
    [InlineData(0.001, "far above")]
    [InlineData(255, "far below")]
    public void A_kappa_far_from_the_images_scale_is_offered_one_that_works(double scale, string said)
    {
        double[] image = Tomography.SheppLogan(24);
        _bench.Write("x.txt", 24, 24, (row, column) => scale * (image[(column * 24) + row] + 1e-9));
        string study = "problem = { kind = 'tomography', size = 24, views = 30, rays = 35, truth = 'x.txt' }\n"
            + "noise.relative = 0.01\nstop.max_iterations = 1000\nmethod.kind = 'ahb'\n";

        string warning = Assert.Single(_bench.Load(study).Warnings);
        string mended = $"{study}regularizer.{warning[warning.LastIndexOf("kappa = ", StringComparison.Ordinal)..^1]}";

        Assert.Contains(said, warning);
        Assert.Empty(_bench.Load(mended).Warnings);
        Assert.True(Assert.Single(_bench.Run(mended)) is { Status: JobStatus.Converged, RelativeError: < 0.08 });
    }

    private LoadedStudy Load(string scan, string more = "") => _bench.Load($"""
        problem = {$"{{ kind = 'tomography', {scan} }}"}
        data.file = "y.txt"
        regularizer.kind = "nonnegative"
        method.kind = "ahb-joint"
        {more}
        """);

    private void WriteScan(string scan, Func<double, double> measure, double noise = 0.01)
    {
        var loaded =
            Read.Loaded($"problem = {{ kind = 'tomography', rays = 48, {scan} }}\nnoise.relative = 0\nmethod.kind = 'ahb'");
        var settings = loaded.Study.SettingsAt(0);
        using var prepared = new PreparedProblem(Catalog.BuiltIn.ProblemOf(settings), settings, loaded.Inputs);
        double[] data = prepared.Problem.NoisyData(noise * prepared.DataNorm);
        _bench.Write("y.txt", data.Length / 48, 48, (view, ray) => measure(data[(view * 48) + ray]));
    }
}
