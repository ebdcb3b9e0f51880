using Ahb.Cluster.Tests;

namespace Ahb.Tests;

/// <summary>Measured data from their files as they are, with no noise level given. See <see cref="PublicDataTests"/>.</summary>
public sealed class PublicScanTests : IDisposable
{
    private const string Nonnegative = "regularizer.kind = 'nonnegative'\nmethod.kind = 'ahb-joint'\n";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_tooth_has_the_known_norm_and_centre()
    {
        using var prepared = _bench.Prepare(Tooth("'auto'", size: 16));

        Assert.Equal(251.2968914, prepared.DataNorm, 1e-7);
        Assert.Equal(296, prepared.Settings.Number(Keys.Center), 1.0);
    }

    [Fact]
    public void A_quarter_of_the_tooths_views_give_its_level()
    {
        var run = _bench.Run(Tooth("'auto'", size: 160, views: "::4")).Single();

        Assert.Equal(JobStatus.Converged, run.Status);
        Assert.Equal(296, CenterUsedColumn.Instance.Read(run)!.Value, 1.0);
        Assert.Equal(0.023, run.Estimate.Share, 0.003);
    }

    [SlowFact]
    public void The_tooth_fits_at_its_centre_and_not_at_the_detectors_middle()
    {
        var runs = _bench.Run(Tooth("[296, 319.5]", size: 160));

        Assert.Equal(0.023, runs[0].Estimate.Share, 0.0005);
        Assert.Equal((JobStatus.Converged, null), (runs[0].Status, runs[0].Estimate.Misfit));
        Assert.InRange(runs[0].Iterations, 19, 23);
        Assert.Equal(0.12, runs[1].Estimate.Share, 0.005);
        Assert.NotNull(runs[1].Estimate.Misfit);
    }

    [Fact]
    public void The_neutron_sinogram_has_its_dead_pixels_and_its_centre()
    {
        string study = Neutron("'auto'", size: 16);

        Assert.Contains("214 of the 230,877 data values", _bench.Faults(study.Replace(", missing = 'ignore'", "")));
        using var prepared = _bench.Prepare(study);
        Assert.Equal(245.25, prepared.Settings.Number(Keys.Center), 0.5);
    }

    [SlowFact]
    public void The_neutron_sinogram_fits_best_at_the_centre_found()
    {
        var runs = _bench.Run(Neutron("['auto', 244.5, 245.5]", size: 168));

        Assert.Equal((JobStatus.Converged, null), (runs[0].Status, runs[0].Estimate.Misfit));
        Assert.All(runs.Skip(1), other => Assert.True(other.Estimate.Delta > runs[0].Estimate.Delta));
    }

    [Fact]
    public void The_disc_ta_has_the_known_level()
    {
        var run = _bench.Run(Nonnegative + Disc("ta")).Single();

        Assert.Equal(0.0081, run.Estimate.Share, 0.0002);
        Assert.Equal((JobStatus.Converged, null), (run.Status, run.Estimate.Misfit));
        Assert.InRange(run.Iterations, 38, 44);
    }

    [Fact]
    public void Thirty_degrees_do_not_tell_the_centre() =>
        Assert.Contains("The views span only 30 degrees", _bench.Faults(Nonnegative + Disc("tb") + "\ncenter = 'auto'"));

    [SlowFact]
    public void The_disc_tb_converges_with_a_kappa_of_its_scale_and_is_warned_of_another()
    {
        string Study(string kappa) =>
            $"regularizer = {{ kind = 'tv', kappa = {kappa} }}\nmethod.kind = 'ahb-joint'\n{Disc("tb")}";

        Assert.Equal(JobStatus.Converged, _bench.Run(Study("0.03")).Single().Status);
        Assert.Empty(_bench.Load(Study("0.03")).Warnings);
        Assert.Contains("kappa", Assert.Single(_bench.Load(Study("1")).Warnings));
    }

    [Fact]
    public void The_decay_has_the_known_level()
    {
        string file = PublicDataTests.Data("CPMG_graphene.csv");
        PublicDataTests.WriteDecays(_bench, "A.txt");

        var run = _bench.Run($"{Nonnegative}problem = {{ kind = 'matrix', file = 'A.txt' }}\ndata.file = '{file}#2'").Single();

        Assert.InRange(run.Estimate.Delta, 0.0275, 0.0305);
        Assert.Equal(JobStatus.Converged, run.Status);
    }

    private static string Tooth(string center, int size, string views = ":")
    {
        string group = $"{PublicDataTests.Data("tooth.h5")}#/exchange";
        return Nonnegative + $"""
            [data]
            file = '{group}/data[{views}, 0, :]'
            flat = '{group}/data_white[:, 0, :]'
            dark = '{group}/data_dark[:, 0, :]'
            [problem]
            kind = "tomography"
            geometry = "parallel"
            angles = '{group}/theta[{views}]'
            center = {center}
            ray_spacing = 1
            size = {size}
            pixel_size = {640 / size}
            """;
    }

    private static string Neutron(string center, int size) => Nonnegative + $$"""
        data = { file = '{{PublicDataTests.Data("sinogram_360_neutron_image.tif")}}', flat = 46904, missing = 'ignore' }
        [problem]
        kind = "tomography"
        geometry = "parallel"
        angles = { from = 0, to = 360, count = 459 }
        center = {{center}}
        ray_spacing = 1
        size = {{size}}
        pixel_size = {{504 / size}}
        """;

    private static string Disc(string name) => $"""
        data.file = '{PublicDataTests.Data($"{name}_category7.mat")}#CtDataLimited.sinogram'
        [problem]
        kind = "tomography"
        geometry = "fan-flat"
        angles = '{PublicDataTests.Data($"{name}_category7.mat")}#CtDataLimited.parameters.angles'
        size = 128
        pixel_size = 0.5932892693321776
        source_distance = 410.66
        detector_distance = 553.74
        ray_spacing = 0.2
        """;
}
