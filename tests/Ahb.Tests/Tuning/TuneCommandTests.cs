using System.Text.Json.Nodes;
using Ahb.Reports;

namespace Ahb.Tests;

public sealed class TuneCommandTests : IDisposable
{
    private const string Top = """
        name = "s"
        repetitions = 8
        problem = { kind = "fredholm", nodes = 50 }
        noise.absolute = [0.1, 0.01]

        """;

    private const string Study = Top + """
        stop = { tau = [1.05, 1.5], max_iterations = 3000 }
        method = [{ kind = "ahb", beta = [0.5, 0.9, inf], mu0_fraction = [0.3, 0.9] }, { kind = "landweber" }]
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_race_shares_its_jobs_with_the_grid_and_decides_alike_after_a_kill_and_after_the_whole_grid()
    {
        _sandbox.Write("s.toml", Study);
        _sandbox.Start("tune", "s.toml", "--jobs", "1").Says("round 3").Kill();
        var tuned = _sandbox.Run("tune", "s.toml", "--out", "tuned");
        var rows = _sandbox.Csv("tuned/runs.csv");
        var answer = JsonNode.Parse(File.ReadAllText(_sandbox.PathOf("tuned/recommendation.json")))!;

        Assert.Matches("round 2, [0-9]+ of 14 choices left.*% of the grid's work spent", tuned.Errors);
        Assert.Equal(rows.Sum(row => row.Number("work")), (double)answer["work"]!);
        Assert.Equal(["race", "confirmation", "margin"], rows.Select(row => row["phase"]).Distinct());
        var undisturbed = Row.Parse(Made.Export(Tuned.ByRunning(Read.Loaded(Study)), "runs", "csv"));
        Assert.Equal(Row.Repeatable(undisturbed), Row.Repeatable(rows));
        Assert.Contains($"224 jobs, {rows.Count(row => row["phase"] == "race")} already stored", _sandbox.Run("run", "s").Errors);

        _sandbox.Run("tune", "s.toml", "--out", "again");
        Assert.Equal(rows, _sandbox.Csv("again/runs.csv"));
        await using var browser = await Browser.OpenReportAsync(_sandbox.PathOf("again/report.html"));
        Assert.Equal(["The race", "Margins"], (await browser.TextsAsync("h2"))[..2]);
        Assert.Equal(4, (await browser.TextsAsync(":is(#race, #margins) .chart:has(.trace path)")).Length);
    }

    [Fact]
    public void The_margins_hold_when_a_user_runs_them_as_a_study()
    {
        var answer = Made.Recommendation(Tuned.ByRunning(Read.Loaded(Study)));
        var (pick, margins) = (answer["recommended"]!, answer["margins"]!);
        bool Converges(double mu0, double deltaFactor) => Made.ByRunning(Read.Loaded(FormattableString.Invariant($$"""
            {{Top}}stop = { tau = {{pick["tau"]}}, max_iterations = 3000, delta_factor = {{deltaFactor}} }
            method = { kind = "ahb", beta = {{pick["beta"]}}, mu0 = {{mu0}} }
            """))).Results.Results.All(run => run.Status == JobStatus.Converged);

        Assert.True(Converges((double)margins["mu0_max"]!, 1));
        Assert.False(Converges(1.2 * (double)margins["mu0_max"]!, 1));
        Assert.True(Converges((double)pick["mu0"]!, (double)margins["delta_factor_min"]!));
        Assert.False(Converges((double)pick["mu0"]!, 0.9 * (double)margins["delta_factor_min"]!));
    }

    [Theory]
    [InlineData("method.kind = ['cgls', 'ahb-joint']", "has no step factor to raise")]
    [InlineData("method = { kind = 'sirt', relaxation = [0.5, 1] }", "with relaxation = ")]
    [InlineData("stop = { rule = 'none', max_iterations = 50 }\nmethod = { kind = 'nu', mu0 = [0.5, 1] }", "stayed finite")]
    [InlineData("stop.delta_factor = [1, 1.5]\nmethod.kind = ['ahb', 'nesterov']", "geometric means over 4 situations")]
    public void Other_kinds_of_study_are_raced_too(string rest, string said)
    {
        var raced = Tuned.ByRunning(Read.Loaded(Top + (rest.Contains("stop") ? "" : "stop.max_iterations = 3000\n") + rest));

        Assert.Contains(said, Made.Text(raced));
        ReportPage.Write(raced, Stream.Null);
    }

    [Fact]
    public void Measured_data_have_one_draw_and_none_to_confirm_on()
    {
        using var bench = new Bench();
        double[] data = Built.Problem("kind = 'shaw', nodes = 32").NoisyData(0.1);
        bench.Write("y.txt", 32, 1, (row, _) => data[row]);

        var raced = Tuned.ByRunning(bench.Load("repetitions = 3\nproblem = { kind = 'shaw', nodes = 32 }\ndata.file = 'y.txt'\n"
            + "stop.max_iterations = 2000\nmethod.kind = ['landweber', 'ahb']"));

        Assert.All(raced.Results.Rows, row => Assert.Equal(1, row.Job.Repetition));
        Assert.Null(Made.Recommendation(raced)["confirmation"]);
        Assert.Contains("Margins: It still converged", Made.Text(raced));
    }
}
