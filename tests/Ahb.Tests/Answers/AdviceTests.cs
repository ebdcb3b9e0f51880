using System.Text.RegularExpressions;
using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>Small real studies whose right answer is known.</summary>
public sealed class AdviceTests
{
    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests/studies/reports");

    [Theory]
    [InlineData("first-regularizer-only", "regularizer = tv", "Use: .*quadratic")]
    [InlineData("first-tau-only", "tau = 1.05,", "Use: .*tau = 10")]
    [InlineData("fragile-pick", "Use: landweber", "mu0=3\\) is the")]
    [InlineData("measured-draws", "in its one run", "draws|\\[")]
    [InlineData("no-stop-rule", "6/6", "0/6|converged|(?<!relative) error")]
    [InlineData("unstable-step", "Lower μ₀", "max_iterations")]
    public void A_study_reads_rightly(string study, string said, string neverSaid)
    {
        string text = Made.Text(Made.ByRunning(StudyReader.Load(Path.Combine(Folder, $"{study}.toml"), Catalog.BuiltIn)));

        Assert.Contains(said, text);
        Assert.DoesNotMatch(neverSaid, text);
    }

    [Theory]
    [InlineData("[1, 0.8]", true)]
    [InlineData("1", false)]
    public void A_pick_that_converges_by_fitting_the_noise_is_said_to_stop_too_late(string factors, bool isLate)
    {
        string text = Made.Text(Made.ByRunning(Read.Loaded(Studies.Small(tables: $"[stop]\ndelta_factor = {factors}"))));

        Assert.Contains("Use: ahb", text);
        Assert.Equal(isLate, text.Contains("with delta_factor=0.8 it stops too late"));
        Assert.Equal(isLate, text.Contains("too late"));
    }

    [Fact]
    public void A_level_is_offered_only_if_a_rerun_reaches_it()
    {
        string text = Made.Text(Measured("0.001", "['ahb', 'landweber']"));
        string level = Regex.Match(text, @"A level of (\S+) or more is reached by landweber\.").Groups[1].Value;

        Assert.Equal("1", Assert.Single(Made.Summary(Measured(level, "'landweber'")))["converged"]);
        Assert.DoesNotContain("A level of", Made.Text(Measured("0.001", "'ahb'")));
    }

    [Fact]
    public void The_recommended_study_runs_the_picks_jobs_from_where_it_stands()
    {
        using var sandbox = new Sandbox();
        Directory.CreateDirectory(sandbox.PathOf("my studies"));
        Array.ForEach(["first-regularizer-only.toml", "deconv.npz"], file =>
            File.Copy(Path.Combine(Folder, file), sandbox.PathOf($"my studies/{file}")));

        Assert.Contains("Use: ahb-joint",
            sandbox.Run("run", "my studies/first-regularizer-only.toml", "--out", "out/all").Output);

        var picked = sandbox.Csv("out/all/runs.csv").Where(row => (row["method"], row["kappa"]) == ("ahb-joint", "1"));
        var alone = StudyReader.Load(sandbox.PathOf("out/all/recommended.toml"), Catalog.BuiltIn).Study;
        Assert.Equal(picked.Select(row => row["job"]), alone.Jobs.Select(job => job.Id.ToString()));
        Assert.Equal("first-regularizer-only-recommended", alone.Name);
    }

    [Fact]
    public void A_study_of_the_first_format_knows_what_it_stated()
    {
        var study = Read.Study("""
            name = "s"
            problem = { kind = ["fredholm", "elliptic"], cells = 8 }
            noise.relative = 0.01
            method = [{ kind = ["ahb-joint", "ahb"], step = ["constant", "adaptive"], beta = 0.9 }, { kind = "landweber" }]
            """);
        var old = new StudyDefinition(study.Definition) { Format = 0 };
        old.Branches.SelectMany(branch => branch.Methods.Append(branch.Shared)).SelectMany(block => block.Axes).ToList()
            .ForEach(axis => axis.IsDefault = false);

        Assert.Equal(Stated(study), Stated(new Study(old)));
        Assert.Equal(4, Stated(study).Count);

        static List<string> Stated(Study study) => [.. study.Grid.Choices.Select(choice => choice.Stated.Identity(_ => true))];
    }

    [Fact]
    public void A_study_runs_draw_by_draw_and_finishes_a_level_before_the_next()
    {
        var study = Read.Study(Studies.Small("[0.1, 0.001]", "repetitions = 2", method: "['ahb', 'landweber']"));

        var jobs = new JobOrder(study).Jobs.Select(index => study.JobAt(index)).ToList();

        Assert.Equal([1, 1, 1, 1, 2, 2, 2, 2], jobs.Select(job => job.Repetition));
        Assert.Equal([0.001, 0.001, 0.1, 0.1], jobs.Take(4).Select(job => job.Settings.NoiseLevel));
    }

    private static Analysis Measured(string level, string methods) => Made.ByRunning(StudyReader.Parse($$"""
        problem = { kind = "matrix", file = "deconv.npz#A" }
        data.file = "y.npy"
        noise.relative = {{level}}
        stop.max_iterations = 300
        method.kind = {{methods}}
        """, Path.Combine(Folder, "s.toml"), Catalog.BuiltIn));
}
