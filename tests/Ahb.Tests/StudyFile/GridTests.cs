using System.Text;

namespace Ahb.Tests;

public class GridTests
{
    [Theory]
    [InlineData("{ from = 0.1, to = 0.5, step = 0.1 }", new[] { 0.1, 0.2, 0.3, 0.4, 0.5 })]
    [InlineData("{ from = 0.3, to = 0, step = -0.1 }", new[] { 0.3, 0.2, 0.1, 0 })]
    [InlineData("{ from = 1, to = 0.001, step = -0.333 }", new[] { 1, 0.667, 0.334, 0.001 })]
    [InlineData("{ from = 0, to = 1, step = 0.4 }", new[] { 0, 0.4, 0.8 })]
    [InlineData("{ from = 0.1, to = 0.7, count = 4 }", new[] { 0.1, 0.3, 0.5, 0.7 })]
    [InlineData("{ from = 1e-1, to = 1e-5, count = 5, scale = 'log' }", new[] { 1e-1, 1e-2, 1e-3, 1e-4, 1e-5 })]
    [InlineData("{ from = 1, to = 1e-3, step = 0.1, scale = 'log' }", new[] { 1, 1e-1, 1e-2, 1e-3 })]
    [InlineData("[5, { from = 1, to = 2, step = 1 }, 1.0]", new[] { 5.0, 1, 2 })]
    public void A_range_includes_its_end_and_has_the_decimals_that_a_person_would_write(string range, double[] expected) =>
        Assert.Equal(expected, Read.Study(Studies.Small(range)).Cells.Select(cell => cell.Settings.NoiseLevel));

    [Fact]
    public void A_methods_axes_multiply_that_method_only()
    {
        string text = Studies.Small("[0.1, 0.2]", "repetitions = 5", method: "['ahb', 'landweber']")
            + "beta = [1, 2, 3]\n[[method]]\nkind = 'cgls'";

        Assert.Equal(2 * 5 * (3 + 1 + 1), Read.Ids(text).Distinct().Count());
        Assert.Equal(50, Read.Study(text).JobCount);
    }

    [Fact]
    public void Equal_jobs_count_once() =>
        Assert.Equal(3, Read.Study(Studies.Small() + "beta = [1, 2]\n[[method]]\nkind = 'ahb'\nbeta = [2, 3]").JobCount);

    [Fact]
    public void Order_spelling_labels_and_stated_defaults_leave_the_id_alone()
    {
        const string Reworded = """
            seed = 1.0
            noise = { model = "Gaussian", absolute = 1e-2 }
            stop.max_iterations = 1e6
            [method]
            beta = "∞"
            label = "mine"
            mu0_fraction = 0.99
            kind = "AHB"
            [problem]
            nodes = 5e1
            kind = "fredholm"
            """;

        Assert.Equal(Read.Ids(Studies.Small()), Read.Ids(Reworded));
        Assert.Equal(Read.Ids(Studies.Small()), Read.Ids(Studies.Small() + "beta = 'inf'"));
    }

    [Fact]
    public void Every_setting_and_the_draw_change_the_id()
    {
        string[] studies =
        [
            Studies.Small(top: "repetitions = 2"), Studies.Small(top: "seed = 2"), Studies.Small("0.02"),
            Studies.Small().Replace("absolute", "relative"), Studies.Small(tables: "model = 'uniform'"),
            Studies.Small(tables: "[stop]\ndelta_factor = 2"), Studies.Small() + "mu0_fraction = 0.5",
        ];

        Assert.Equal(8, studies.SelectMany(Read.Ids).Distinct().Count());
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("latin1", false, "\n")]
    public void A_study_reads_the_same_however_it_was_saved(string encodingName, bool marked, string newline)
    {
        using var sandbox = new Sandbox();
        var encoding = Encoding.GetEncoding(encodingName);
        string text = (Studies.Small() + "label = 'café'").ReplaceLineEndings(newline);
        File.WriteAllBytes(sandbox.PathOf("s.toml"), [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        var job = Assert.Single(StudyReader.Load(sandbox.PathOf("s.toml"), Catalog.BuiltIn).Study.Jobs);

        Assert.Equal(Read.Ids(Studies.Small())[0], job.Id);
        Assert.Equal("café", job.Settings.Text(Keys.Label));
    }

    [Fact]
    public void Large_problems_and_long_jobs_come_first_and_each_problem_stays_together()
    {
        var study = Read.Study(Studies.Small("[0.1, 0.001]", method: "['nu', 'landweber']").Replace("50", "[50, 90]"));

        var order = new JobOrder(study).Jobs.Select(job => study.JobAt(job).Settings).ToList();

        Assert.Equal([90, 90, 90, 90, 50, 50, 50, 50], order.Select(settings => settings.Whole(Keys.Nodes)));
        Assert.Equal((0.001, "landweber"), (order[0].NoiseLevel, order[0].Text(Keys.Method)));
    }
}
