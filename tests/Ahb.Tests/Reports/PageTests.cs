using Ahb.Reports;

namespace Ahb.Tests;

public sealed class PageTests(AwkwardStudy study) : IClassFixture<AwkwardStudy>
{
    private const string Methods = "#all-settings tbody td:nth-child(2)";

    private string Report => study.Sandbox.PathOf("results/s/report.html");

    [Fact]
    public async Task Every_section_is_drawn_offline_with_labels_as_text()
    {
        await using var browser = await Browser.OpenReportAsync(Report);

        Assert.Equal(
            ["Error against work", "Robustness", "Against the noise level", "Reconstructions", "Course of the runs",
                "How the momentum rule acts", "Performance profiles", "Comparison", "Provenance"],
            await browser.TextsAsync("h2"));
        Assert.Equal(16, (await browser.TextsAsync(".chart .gtitle")).Length);
        Assert.Equal(16, (await browser.TextsAsync(".chart:has(.trace path, .hm image)")).Length);
        string[] legends = await browser.TextsAsync("#profiles .legendtext");
        Assert.All(AwkwardStudy.Labels, label =>
            Assert.Contains(legends, legend => legend.StartsWith(label, StringComparison.Ordinal)));
        Assert.Contains("the theory's limit μₘₐₓ", await browser.TextsAsync("#robustness .legendtext"));
        Assert.Contains(AwkwardStudy.Labels[3], Assert.Single(await browser.TextsAsync("pre")));
        Assert.All(browser.Requests, url => Assert.Matches("^(file|data|blob):", url));
    }

    [Theory]
    [InlineData(1280, 800)]
    [InlineData(390, 844)]
    public async Task The_first_screen_has_the_answer_and_no_tick_labels_collide(int width, int height)
    {
        const string Collisions = """
            [...document.querySelectorAll('.xaxislayer-above, .yaxislayer-above')].flatMap(axis => {
              const ticks = [...axis.querySelectorAll('text')], boxes = ticks.map(tick => tick.getBoundingClientRect());
              const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 3 && b.top < a.bottom - 3;
              return ticks.filter((_, at) => at > 0 && meet(boxes[at], boxes[at - 1])).map(tick => tick.textContent);
            })
            """;
        await using var browser = await Browser.OpenReportAsync(Report, width, height);

        Assert.Equal(["Use", "Cost", "Safe range"], await browser.TextsAsync(".answer dt"));
        Assert.InRange(await browser.Page.EvaluateExpressionAsync<double>(
            "document.querySelector('.answer').getBoundingClientRect().bottom"), 0, height);
        Assert.Empty(await browser.Page.EvaluateExpressionAsync<string[]>(Collisions));
        Assert.Empty(await browser.TextsAsync("details[open]"));
    }

    [Fact]
    public async Task The_table_filters_and_sorts()
    {
        await using var browser = await Browser.OpenReportAsync(Report);
        Assert.Equal(21, (await browser.TextsAsync(Methods)).Length);

        await UnfoldAsync(browser);
        await browser.Page.SelectAsync("#comparison select[name=noise]", "0.001");
        await browser.Page.ClickAsync("#all-settings th:nth-child(4) button");

        var expected = Made.Summary(study.Analysis).Where(row => row["noise"] == "0.001").Select(row => row["iterations_median"])
            .OrderBy(count => count == "inf" ? int.MaxValue : int.Parse(count, null)).Select(count => count.Replace("inf", "–"));
        Assert.Equal(
            expected, (await browser.TextsAsync("#all-settings tbody td:nth-child(4)")).Select(cell => cell.Split(' ')[0]));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_table_rounds_as_the_other_tables_do()
    {
        using var sandbox = new Sandbox();
        var analysis = Made.Of(
            Studies.Small(top: "repetitions = 2"), job => Made.Run(1103 + job.Repetition, error: 0.00946507));
        OutputFile.Write(sandbox.PathOf("report.html"), stream => ReportPage.Write(analysis, stream));

        await using var browser = await Browser.OpenReportAsync(sandbox.PathOf("report.html"));

        string[] cells = [.. (await browser.TextsAsync("#all-settings tbody td")).Select(cell => cell.Split(' ')[0])];
        Assert.Equal(["1105", "0.00947"], [cells[3], cells[5]]);
    }

    [Fact]
    public async Task A_method_has_one_colour_and_leaves_the_charts_when_unticked()
    {
        const string ColoursOfFirst = """
            [...new Set([...document.querySelectorAll('.chart')].flatMap(chart => chart.data)
              .filter(trace => trace.name === '=1+1').map(trace => trace.marker.color))]
            """;
        await using var browser = await Browser.OpenReportAsync(Report);
        Assert.Equal(["#0072B2"], await browser.Page.EvaluateExpressionAsync<string[]>(ColoursOfFirst));

        await UnfoldAsync(browser);
        await browser.Page.ClickAsync("#comparison input");

        Assert.DoesNotContain("=1+1", await browser.TextsAsync("#noise .legendtext"));
        Assert.Contains("a_b & 5%", await browser.TextsAsync("#noise .legendtext"));
    }

    [Fact]
    public async Task A_chart_downloads_as_svg()
    {
        await using var browser = await Browser.OpenReportAsync(Report);
        string file = study.Sandbox.PathOf("s-Iterations.svg");
        await browser.Page.Client.SendAsync(
            "Page.setDownloadBehavior", new { behavior = "allow", downloadPath = study.Sandbox.Folder });

        await browser.Page.EvaluateExpressionAsync("document.querySelector('#noise .modebar-btn').click()");

        Eventually.Until(() => File.Exists(file), () => file);
        Assert.Contains(AwkwardStudy.Labels[2], System.Xml.Linq.XDocument.Load(file).Root!.Value);
    }

    [Fact]
    public async Task Sections_with_nothing_to_show_are_left_out()
    {
        using var sandbox = new Sandbox();
        sandbox.Run("run", sandbox.Write(
            "s.toml", Studies.Small(tables: "[output]\nsolutions = \"none\"\nhistory = \"none\"", method: "\"cgls\"")));

        await using var browser = await Browser.OpenReportAsync(sandbox.PathOf("results/s/report.html"));

        Assert.Equal(["Comparison", "Provenance"], await browser.TextsAsync("h2"));
    }

    [Fact]
    public async Task The_report_of_a_running_study_is_marked_unfinished()
    {
        using var sandbox = new Sandbox();
        sandbox.Start("run", sandbox.Write("s.toml", Studies.Lasting(100_000, 20_000)), "--jobs", "1").Says("to run");

        Assert.Contains("unfinished", sandbox.Run("report", "s", "--out", "so-far").Errors);

        await using var browser = await Browser.OpenReportAsync(sandbox.PathOf("so-far/report.html"));
        Assert.StartsWith("The study is unfinished", (await browser.TextsAsync(".caveat"))[0]);
    }

    private static async Task UnfoldAsync(Browser browser)
    {
        await browser.Page.ClickAsync("#all-settings summary");
        await browser.Page.WaitForSelectorAsync("#all-settings[open]");
    }
}
