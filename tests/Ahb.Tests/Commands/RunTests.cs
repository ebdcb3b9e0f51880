using System.Text.Json;

namespace Ahb.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Measured_data_that_cannot_be_fitted_to_their_level_get_advice()
    {
        _sandbox.Write("a.txt", "1 1\n1 3\n");

        var run = _sandbox.Run("run", _sandbox.Write("s.toml", """
            problem = { kind = "matrix", file = "a.txt#1" }
            data.file = "a.txt#2"
            noise.absolute = 0.1
            method.kind = "landweber"
            """));

        Assert.Contains("reached is 1.41, and τδ is 0.105. The declared noise level is probably too low.", run.Errors);
    }

    [Theory]
    [InlineData("fredholm")]
    [InlineData("tomography")]
    [InlineData("elliptic")]
    public void A_golden_study_gives_the_reference_runs(string problem)
    {
        string golden = Path.Combine(AppContext.BaseDirectory, "golden", problem);

        _sandbox.Run("run", $"{golden}.toml");

        var runs = _sandbox.Runs($"golden-{problem}");
        var expected = _sandbox.Csv($"{golden}.runs.csv");
        Assert.Equal(expected.Select(Key), runs.Select(Key));
        foreach (var (reference, run) in expected.Zip(runs))
        {
            if (problem == "elliptic" && run["method"] == "ahb-joint")
            {
                // Rounding alone moves this run by a few per cent.
                Assert.Equal(1, run.Number("iterations") / reference.Number("iterations"), 0.1);
                Assert.Equal(1, run.Number("error") / reference.Number("error"), 0.05);
                continue;
            }

            Assert.Equal(reference["iterations"], run["iterations"]);
            Assert.Equal(1, run.Number("residual") / reference.Number("residual"), 1e-3);
            Assert.Equal(1, run.Number("error") / reference.Number("error"), 1e-3);
        }

        static string Key(Row row) => $"{row["noise"]} {row["method"]} {row["beta"]}";
    }

    [Fact]
    public void The_fredholm_example_is_within_a_quarter_of_the_papers_iterations()
    {
        var paper = _sandbox.Csv(Path.Combine(Sandbox.Repository, "benchmarks", "paper-tables.csv"))
            .Where(row => row["table"] == "1");

        string table = _sandbox.Run("run", "fredholm").Output;

        var summary = _sandbox.Csv("results/fredholm/summary.csv");
        Assert.Equal(20, summary.Count);
        Assert.All(paper.Zip(summary, (theirs, ours) => (Paper: theirs, Ours: ours)), pair =>
        {
            Assert.Equal((pair.Paper.Number("noise"), pair.Paper["method"]), (pair.Ours.Number("noise"), pair.Ours["method"]));
            Assert.InRange(pair.Ours.Number("iterations_median") / pair.Paper.Number("iterations"), 0.75, 1.25);
        });
        Assert.Matches(@"0\.001 +landweber +20/20 +\d+ \[\d+, \d+\]", table);
        Assert.Equal(20, Directory.GetFiles(_sandbox.PathOf("results/fredholm/solutions"), "*.npy").Length);
    }

    [Fact]
    public void Adding_a_level_runs_only_its_jobs_reordering_runs_none_and_removing_drops_its_rows()
    {
        List<Row> Run(string noise, string expected)
        {
            Assert.Contains(
                expected, _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small(noise, "repetitions = 3"))).Errors);
            return _sandbox.Runs("s");
        }

        var first = Run("0.1", "3 to run");
        var added = Run("[0.1, 0.01]", "3 already stored, 3 to run");
        var reordered = Run("[1e-2, 0.1]", "6 already stored, 0 to run");
        var removed = Run("0.01", "3 already stored, 0 to run");

        Assert.Equal(first, added[..3]);
        Assert.Equal([.. added[3..], .. first], reordered);
        Assert.Equal(added[3..], removed);
        Assert.Equal(
            removed[0]["job"] + ".npy", Path.GetFileName(Directory.GetFiles(_sandbox.PathOf("results/s/solutions")).Single()));
    }

    [Fact]
    public void Asking_for_more_solutions_later_gets_them()
    {
        _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small(top: "repetitions = 3")));

        var again =
            _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small(top: "repetitions = 3\noutput.solutions = 'all'")));

        Assert.Contains("2 to run", again.Errors);
        Assert.Equal(3, Directory.GetFiles(_sandbox.PathOf("results/s/solutions")).Length);
    }

    [Fact]
    public void A_job_that_throws_fails_alone_and_runs_again_only_when_asked()
    {
        // This level times the factor overflows, and the solver refuses an infinite δ.
        string study = _sandbox.Write("s.toml", Studies.Small("[0.1, 1e308]", tables: "[stop]\ndelta_factor = 10"));

        var first = _sandbox.Start("run", study).EndsWith(1);

        Assert.Equal(["converged", "failed"], _sandbox.Runs("s").Select(row => row["status"]));
        Assert.Equal("", _sandbox.Runs("s")[1]["iterations"]);
        Assert.Contains("1 job failed", first.Errors);
        Assert.Contains("0 to run", _sandbox.Start("run", study).EndsWith(1).Errors);
        Assert.Contains("1 to run", _sandbox.Start("run", study, "--retry-failed").EndsWith(1).Errors);
        Assert.Equal(2, _sandbox.Runs("s").Count);
    }

    [Fact]
    public void A_diverged_run_is_a_result_and_exports_as_strict_json()
    {
        var run = _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small(method: "['landweber', 'ahb']") + "mu0 = 50"));

        using var json = JsonDocument.Parse(_sandbox.Run("export", "s", "--format", "json").Output);

        Assert.Contains("above mu_max", run.Errors);
        Assert.Equal("diverged", json.RootElement[0].GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.Null, json.RootElement[0].GetProperty("beta").ValueKind);
        Assert.Equal("inf", json.RootElement[1].GetProperty("beta").GetString());
        Assert.Equal("inf", _sandbox.Csv("results/s/summary.csv")[0]["iterations_median"]);
    }

    [Fact]
    public void An_example_can_be_written_and_planned_but_not_written_over()
    {
        _sandbox.Run("init", "momentum");

        using var plan = JsonDocument.Parse(_sandbox.Run("plan", "momentum.toml", "--json").Output);

        Assert.Equal(20 * 4 * 3 * ((3 * 5) + 1), plan.RootElement.GetProperty("jobs").GetInt32());
        Assert.Contains("exists already", _sandbox.Start("init", "fredholm", "momentum.toml").EndsWith(2).Errors);
        Assert.False(Directory.Exists(_sandbox.PathOf("results")));
    }

    [Fact]
    public void A_copy_of_an_example_is_named_after_its_file()
    {
        _sandbox.Run("init", "robustness", "mine.toml");

        Assert.Equal("mine", Read.Study(File.ReadAllText(_sandbox.PathOf("mine.toml"))).Name);
        Assert.Contains("EXAMPLE is missing. One of: elliptic", _sandbox.Start("init").EndsWith(2).Errors);
    }

    [Fact]
    public void A_study_that_takes_over_a_name_says_once_what_it_leaves_out()
    {
        string Run(string levels) => _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small(levels))).Errors;
        Run("[0.1, 0.01]");

        Assert.DoesNotContain("leaves out", Run("[0.1, 0.01, 0.001]"));
        Assert.Contains("leaves out 2 stored results", Run("[0.1, 0.2]"));
        Assert.DoesNotContain("leaves out", Run("[0.1, 0.2]"));
    }

    [Fact]
    public void An_export_to_an_unknown_extension_is_refused() =>
        Assert.Contains("one of .csv, .json", _sandbox.Start("export", "s", "--out", "t.xlsx").EndsWith(2).Errors);

    [Theory]
    [InlineData("run nothing.toml", "no study file or example")]
    [InlineData("run fredholm --jobs -1", "--jobs cannot be")]
    [InlineData("run fredholm --jobs 0", "nobody")]
    [InlineData("export s --format xls", "xls")]
    [InlineData("export s", "There is no store")]
    [InlineData("init fredhlom", "Did you mean 'fredholm'?")]
    public void Bad_input_exits_with_2_and_leaves_nothing_behind(string command, string message)
    {
        var child = _sandbox.Start(command.Split(' ')).EndsWith(2);

        Assert.Contains(message, child.Errors);
        Assert.DoesNotContain("   at ", child.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(_sandbox.Folder));
    }
}
