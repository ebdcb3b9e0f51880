using Ahb.Cluster.Tests;
using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>Studies whose methods are told an estimate of the noise level.</summary>
public sealed class EstimatedLevelTests : IDisposable
{
    private const string Measured =
        "name = 's'\nproblem.kind = 'shaw'\ndata.file = 'y.txt'\nmethod.kind = ['landweber', 'ahb']\n";
    private const double Delta = 0.5;

    private readonly Bench _bench = new();

    public EstimatedLevelTests()
    {
        double[] data = Built.Problem("kind = 'shaw'").NoisyData(Delta);
        _bench.Write("y.txt", data.Length, 1, (row, _) => data[row]);
    }

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_classic_equations_are_estimated_well_in_two_draws() => CheckClassicEquations(draws: 2);

    [SlowFact]
    public void The_classic_equations_are_estimated_well_in_twenty_draws() => CheckClassicEquations(draws: 20);

    [Fact]
    public void Measured_data_without_a_level_get_one_estimate_for_all_methods()
    {
        var analysis = Made.ByRunning(_bench.Load(Measured + "stop.delta_factor = [1, 2]"));
        var rows = Row.Parse(Made.Export(analysis, "runs", "csv"));

        Assert.All(rows, row => Assert.Equal(("", "estimated", "converged"), (row["noise"], row["noise_type"], row["status"])));
        Assert.All(rows, row => Assert.Equal(row.Number("delta") * row.Number("delta_factor"), row.Number("delta_used")));
        Assert.InRange(Assert.Single(rows.Select(row => row.Number("delta")).Distinct()), 0.97 * Delta, 1.03 * Delta);
        Assert.Single(analysis.Results.Results.Select(run => run.Estimate).Distinct(ReferenceEqualityComparer.Instance));
        Assert.Matches("Noise level: Estimated from the data as δ = .* work and times leave out", Made.Text(analysis));
        Assert.DoesNotMatch("NaN|does not fit|settle", Made.Text(analysis));
    }

    [Fact]
    public void An_estimate_gives_the_run_that_stating_it_gives()
    {
        var estimated = _bench.Run(Measured)[1];
        var stated = _bench.Run($"{Measured}noise.absolute = {Numbers.Exact(estimated.Delta)}")[1];

        Assert.Equal((stated.Work, stated.Residual), (estimated.Work, estimated.Residual));
        Assert.Null(stated.Estimate);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    public void A_truth_is_held_against_the_estimated_level(double scale, int warnings)
    {
        double[] truth = Built.Problem("kind = 'shaw'").Truth!;
        _bench.Write("x.txt", truth.Length, 1, (row, _) => scale * truth[row]);

        Assert.Equal(warnings, _bench.Load(Measured + "problem.truth = 'x.txt'").Warnings.Count);
    }

    [Fact]
    public void A_given_level_keeps_its_job_ids_and_needs_a_value()
    {
        var both = Read.Ids(Studies.Small(tables: "[stop]\ndelta = ['given', 'estimated']"));

        Assert.Equal(Read.Ids(Studies.Small()), both[..1]);
        Assert.Equal(2, both.Distinct().Count());
        Assert.Contains("s.toml:5: delta = \"given\" needs a noise level", _bench.Faults(Measured + "stop.delta = 'given'"));
    }

    [Fact]
    public void The_estimate_respects_the_weights_and_ignores_what_they_leave_out()
    {
        _bench.Write("w.txt", 256, 1, (row, _) => row % 9 == 0 ? 0 : row % 2 == 0 ? 100.5 : 1);

        var run = Assert.Single(_bench.Run("problem.kind = 'shaw'\ndata.weights = 'w.txt'\n"
            + "noise.relative = 0.01\nstop.delta = 'estimated'\nmethod.kind = 'cgls'"));

        Assert.InRange(run.Estimate.Delta / run.Delta, 0.95, 1.05);
    }

    [Fact]
    public void A_model_that_can_fit_all_the_noise_is_said_not_to_settle()
    {
        _bench.Write("A.txt", 256, 256, (row, column) => row == column ? 1 + (row / 256.0) : 0);

        var loaded = _bench.Load(Measured.Replace("kind = 'shaw'", "kind = 'matrix'\nproblem.file = 'A.txt'"));

        Assert.Contains("did not settle", Made.Text(Made.ByRunning(loaded)));
    }

    [Fact]
    public void A_level_that_is_too_low_is_met_with_the_datas_own()
    {
        string text = Made.Text(Made.ByRunning(_bench.Load(Measured + "noise.absolute = 0.1\nstop.max_iterations = 500")));

        Assert.Matches(@"probably too low\. The data themselves suggest δ = 0\.(49|50)", text);
    }

    [Fact]
    public async Task The_report_leads_with_the_solution_the_data_and_the_residual()
    {
        _bench.Sandbox.Run("run", _bench.Sandbox.Write("s.toml", Measured), "--out", "out");
        await using var browser = await Browser.OpenReportAsync(_bench.Sandbox.PathOf("out/report.html"));

        Assert.Equal(["Data", "Residual F(x) − y"], (await browser.TextsAsync("#fit .gtitle"))[1..]);
        Assert.Single(await browser.TextsAsync("#fit + .answer"));
        Assert.DoesNotMatch("NaN|null", Assert.Single(await browser.TextsAsync("main")));
    }

    [Fact]
    public void The_stored_residual_is_that_of_the_solution()
    {
        var run = _bench.Run(Measured)[0];

        Assert.Equal(run.Residual, Space.Euclidean(256).Norm([.. run.ReadFit()!.Residual.Values]), 1e-12);
    }

    private static void CheckClassicEquations(int draws)
    {
        var rows = Row.Parse(Made.Export(Made.ByRunning(Read.Loaded($"""
            repetitions = {draws}
            problem.kind = ["shaw", "phillips", "baart", "foxgood", "gravity", "heat", "deriv2", "wing"]
            noise.relative = [0.1, 0.01, 0.001]
            stop.delta = ["given", "estimated"]
            method.kind = "ahb-joint"
            """)), "runs", "csv")).ToLookup(row => row["delta_source"]);
        double[] errors = [.. rows["estimated"].Zip(rows["given"], (a, b) => a.Number("error") / b.Number("error")).Order()];

        Assert.InRange(
            rows["estimated"].Count(row => Math.Abs((row.Number("delta_used") / row.Number("delta")) - 1) <= 0.05),
            0.9 * 24 * draws,
            24 * draws);
        Assert.InRange(errors[errors.Length / 2], 0, 1.05);
    }
}
