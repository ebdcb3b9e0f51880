using System.Text.RegularExpressions;

namespace Ahb.Tests;

public sealed partial class TemplateTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_scan_template_runs_without_a_warning_and_finds_its_samples_centre()
    {
        _bench.Sandbox.Run("init", "scan", "in/mine.toml");

        var run = _bench.Sandbox.Run("run", "in/mine.toml");

        var row = Assert.Single(_bench.Sandbox.Runs("mine"));
        Assert.Equal(("converged", "mine-sample.h5#/exchange/data[:, 0, :]"), (row["status"], row["data"]));
        Assert.Equal(66.3, row.Number("center_used"), 0.1);
        Assert.Contains($"found the axis at ray {row["center_used"]}.", run.Output);
        Assert.Contains("found the axis at ray", File.ReadAllText(_bench.Sandbox.PathOf("results/mine/report.html")));
        Assert.DoesNotContain("warning", run.Errors);
    }

    [Fact]
    public void The_photo_template_runs_without_a_warning_and_finds_its_samples_noise()
    {
        string study = Write("photo");

        var run = _bench.Run(study).Single();

        // The sample has noise of one grey level, and is rounded to whole ones.
        Assert.Equal(Math.Sqrt(13.0 / 12), run.Estimate.Delta / Math.Sqrt(120 * 160), 0.1);
        Assert.Equal((JobStatus.Converged, null), (run.Status, run.Estimate.Misfit));
        Assert.Empty(_bench.Load(study).Warnings);
    }

    [Theory]
    [InlineData("scan")]
    [InlineData("photo")]
    public void A_templates_advice_on_tv_and_the_noise_can_be_followed(string template)
    {
        string study = Advice().Replace(Write(template), "$1").Replace("kind = \"nonnegative\"", "kind = \"tv\"");

        var loaded = _bench.Load(study);

        Assert.Equal((0.01, 0), (loaded.Study.SettingsAt(0).NoiseLevel, loaded.Study.SettingsAt(0).Number(Keys.Lower)));
        Assert.Empty(loaded.Warnings);
    }

    [GeneratedRegex(@"^# (lower =|kappa =|boundary =|relative =|\[noise\])", RegexOptions.Multiline)]
    private static partial Regex Advice();

    private string Write(string template)
    {
        var (study, samples) = Templates.Find(template, template)!.Value;
        foreach (var (name, bytes) in samples)
        {
            File.WriteAllBytes(_bench.Sandbox.PathOf(name), bytes);
        }

        return study;
    }
}
