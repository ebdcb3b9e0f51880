using Ahb.Reports;
using static Ahb.Tests.Made;

namespace Ahb.Tests;

public sealed class SeveralProblemsTests
{
    private const string Suite = """
        repetitions = 3
        problem = { kind = ["shaw", "wing", "heat", "deriv2"], nodes = 8 }
        noise.relative = [0.1, 0.05, 0.02, 0.01]
        method = [{ kind = ["sirt", "landweber"] }, { kind = "cgls", label = "<b>noise" }]
        """;

    /// <summary>sirt is the fastest where it applies, and on wing Landweber is the most accurate.</summary>
    private static Analysis Analysis => Of(Suite, job => (job.Settings.Text(Keys.Problem), job.Settings.Text(Keys.Method)) switch
    {
        ("heat", "sirt") => Run(Diverged),
        ("shaw", "sirt") => Run(job.Repetition == 1 ? Diverged : 5, error: 2),
        (_, "sirt") => Run(5, error: 2),
        ("wing", "landweber") => Run(100, error: 0.5),
        (_, "landweber") => Run(100),
        _ => Run(10),
    });

    [Fact]
    public void The_terminal_has_a_table_of_problem_by_method_and_says_where_the_answer_differs()
    {
        string text = Text(Analysis);

        Assert.Matches(@"The work:\nproblem +noise +sirt +landweber +<b>noise\nshaw +0.1 +5 ! +100 +10\n", text);
        Assert.Matches(@"\nheat +0.01 +- +100 +10\nderiv2 +0.1 +n/a +100 +10\n", text);
        Assert.Matches(@"(?s)The error:.*\nwing +0.1 +2 +0.5 +1\n", text);
        Assert.Contains("For problem=shaw: <b>noise, with 0.1× the work and 1× the error of the recommended choice.", text);
        Assert.Contains("For problem=wing: landweber.", text);
    }

    [Fact]
    public void Problems_that_agree_with_the_recommendation_share_a_line() => Assert.Contains(
        "For each problem: <b>noise.", Text(Of(Suite, job => Run(job.Settings.Text(Keys.Method) == "cgls" ? 1 : 9))));

    [Theory]
    [InlineData("wing", "0.99 for nu.")]
    [InlineData("fredholm", "0.99 for nu, with problem=")]
    public void The_note_on_steps_names_a_problem_only_if_they_differ_between_problems(string other, string ending) =>
        Assert.Contains(ending, StepNote.Of(Of(
            $"problem.kind = ['shaw', '{other}']\nnoise.relative = 0.1\nmethod.kind = ['ahb', 'nu']", _ => Run(5))));

    [Fact]
    public void The_export_has_the_medians_and_nothing_where_a_method_is_left_out()
    {
        var rows = Row.Parse(Export(Analysis, "problems", "csv")).Where(row => row["noise"] == "0.1").ToList();

        Assert.Equal(["5", "5", "inf", "", "2", "2", "inf", ""], rows.Select(row => row["sirt"]));
        Assert.Equal(("error", "wing", "0.5"), (rows[5]["measure"], rows[5]["problem"], rows[5]["landweber"]));
    }

    [Fact]
    public void A_profile_counts_a_method_as_unsolved_where_it_is_left_out() =>
        Assert.Equal([5 / 12.0], PerformanceProfile.Of(Analysis, "sirt", Measure.Work).Shares);

    [Fact]
    public void The_profile_figure_keeps_the_problems_that_a_method_is_left_out_of()
    {
        var figure = new Drawn(Analysis, "profile");

        Assert.Equal([5 / 12.0, 1, 1], figure.Panels.Single().Lines.Select(line => line.Points[^1].Y));
        Assert.Matches("48 data sets.*sirt does not apply to counts as unsolved", figure.Caption);
    }

    [Fact]
    public void A_method_without_results_yet_is_not_left_out()
    {
        var analysis = Of(Suite, job => job.Settings is var settings
            && (settings.Text(Keys.Problem), settings.Family) == ("wing", "sirt") ? null : Run(5));

        Assert.Equal([2 / 3.0], PerformanceProfile.Of(analysis, "sirt", Measure.Work).Shares);
    }

    [Fact]
    public async Task The_page_has_the_tables_with_labels_as_text_and_fits_a_phone()
    {
        using var sandbox = new Sandbox();
        using (var file = File.Create(sandbox.PathOf("report.html")))
        {
            ReportPage.Write(Analysis, file);
        }

        await using var browser = await Browser.OpenReportAsync(sandbox.PathOf("report.html"), 390, 844);

        Assert.Equal(["problem", "noise", "sirt", "landweber", "<b>noise"], (await browser.TextsAsync("#problems th"))[..5]);
        Assert.Equal(["5 !", "5", "10"], (await browser.TextsAsync("#problems .least"))[..16].Distinct());
        Assert.Contains("sirt does not apply to counts as unsolved", Assert.Single(await browser.TextsAsync("#profiles .note")));
        Assert.Equal(390, await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }
}
