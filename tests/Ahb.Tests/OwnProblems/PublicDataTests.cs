namespace Ahb.Tests;

/// <summary>
/// Known answers for public data that are not ours to distribute; docs/own-data.md names their sources. The tests
/// skip unless AHB_TEST_DATA names a folder that holds them.
/// </summary>
public sealed class PublicDataTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    // From AIR Tools II's landweber.
    [Theory]
    [InlineData(50, 1494, 50.4681570283)]
    [InlineData(20, 11685, 20.199733408)]
    public void Landweber_on_illc1033_stops_where_another_package_does(int delta, int iterations, double residual)
    {
        var run = _bench.Run(Illc(delta, "{ kind = 'landweber', mu0 = 1 }")).Single();

        Assert.Equal(iterations, run.Iterations);
        Assert.Equal(residual, run.Residual, 1e-8);
    }

    [Fact]
    public void The_accelerated_methods_on_illc1033_agree_with_the_baseline()
    {
        string study = Illc(50, "{ kind = ['nu', 'nesterov'], mu0 = 0.99 }");

        Assert.Equal([87, 97], _bench.Run(study).Select(run => run.Iterations));
        Assert.Contains(("norm", "2.144354511"), ProblemCheck.Of(_bench.Load(study)).Single().Lines);
    }

    [Fact]
    public void The_measured_sinogram_takes_the_baselines_iterations()
    {
        string study = $$"""
            data.file = '{{Data("ta_category7.mat")}}#CtDataLimited.sinogram'
            regularizer.kind = "nonnegative"
            noise.relative = 0.015
            method = [{ kind = "landweber" }, { kind = "ahb", beta = [0.99, inf] }, { kind = "ahb-joint" }]
            [problem]
            kind = "tomography"
            geometry = "fan-flat"
            angles = '{{Data("ta_category7.mat")}}#CtDataLimited.parameters.angles'
            size = 128
            pixel_size = 0.5932892693321776
            source_distance = 410.66
            detector_distance = 553.74
            ray_spacing = 0.2
            """;

        Assert.Equal([80, 37, 34, 23], _bench.Run(study).Select(run => run.Iterations));
        Assert.StartsWith(
            "106.08990", ProblemCheck.Of(_bench.Load(study)).Single().Lines.Single(line => line.Label == "norm").Text);
    }

    [Fact]
    public void The_measured_decay_converges_at_its_level_and_not_below_the_smallest_residual()
    {
        WriteDecays(_bench, "A.txt");

        var runs = _bench.Run($$"""
            problem = { kind = "matrix", file = "A.txt" }
            data.file = '{{Data("CPMG_graphene.csv")}}#2'
            regularizer.kind = "nonnegative"
            noise.absolute = [0.03, 0.02]
            method = { kind = "landweber", mu0 = 1 }
            """);

        Assert.Equal((1681, JobStatus.MaxIterations), (runs[0].Iterations, runs[1].Status));
        Assert.InRange(runs[1].SmallestResidual, 0.0262, 0.03);
    }

    [Theory]
    [InlineData("testmatrix", "", new double[] { 1, 2, 3, 2, 0, 0, 3, 0, 0, 4, 0, 0, 5, 0, 0 })]
    [InlineData("testsparse", "", new double[] { 1, 2, 3, 2, 0, 0, 3, 0, 0, 4, 0, 0, 5, 0, 0 })]
    [InlineData("testmulti", "#a", new double[] { 1, 2, 3, 2, 0, 0, 3, 0, 0, 4, 0, 0, 5, 0, 0 })]
    [InlineData("teststruct", "#teststruct.doublefield", new[] { 1.4142135623730951, Math.E, Math.PI })]
    [InlineData("testdouble", "", null)]
    [InlineData("testhdf5", "", null)]
    public void Files_from_every_matlab_version_are_read(string stem, string name, double[]? expected)
    {
        expected ??= [.. Enumerable.Range(0, 9).Select(step => step * Math.PI / 4)];

        Assert.All(MatFiles(stem), file =>
            Assert.Equal(expected, ArrayFile.Read(file + name, "").ToColumnMajor(), (a, b) => Math.Abs(a - b) < 1e-15));
    }

    [Fact]
    public void Complex_files_from_every_matlab_version_are_refused() => Assert.All(MatFiles("testcomplex"), file =>
        Assert.Contains("are complex", Assert.Throws<BadInputException>(() => ArrayFile.Read(file, "")).Message));

    internal static string Data(string name)
    {
        string folder = Environment.GetEnvironmentVariable("AHB_TEST_DATA") ?? "";
        Assert.SkipUnless(Directory.Exists(folder), "AHB_TEST_DATA names no folder.");
        return Path.GetFullPath(Path.Combine(folder, name));
    }

    /// <summary>The matrix of 100 exponential decays at the times of the NMR measurement.</summary>
    internal static void WriteDecays(Bench bench, string name)
    {
        double[] times = ArrayFile.Read(Data("CPMG_graphene.csv") + "#1", "").ToColumnMajor();
        bench.Write(name, times.Length, 100, (row, column) => Math.Exp(-times[row] / Math.Pow(10, -4 + (4 * column / 99.0))));
    }

    private static string[] MatFiles(string stem)
    {
        string[] files = Directory.GetFiles(Data("mat"), $"{stem}_*");
        Assert.NotEmpty(files);
        return files;
    }

    private static string Illc(int delta, string method) => $$"""
        problem = { kind = "matrix", file = '{{Data("illc1033.mtx.gz")}}' }
        data.file = '{{Data("illc1033_rhs1.mtx.gz")}}'
        noise.absolute = {{delta}}
        stop.tau = 1.01
        method = {{method}}
        """;
}
