namespace Ahb.Tests;

public sealed class PluginTests : IDisposable
{
    private readonly Bench _bench = new() { Catalog = Catalog.BuiltIn.WithPlugin(Sandbox.Plugin("Ahb.TestPlugin")) };

    private Sandbox Sandbox => _bench.Sandbox;

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task The_deblurring_example_runs_and_its_report_needs_no_plugin()
    {
        string example = File.ReadAllText(Path.Combine(Sandbox.Repository, "examples/deblur/deblur.toml"));
        string study = Sandbox.Write("deblur.toml", example.Replace("repetitions = 5", "repetitions = 1"));
        Assert.Contains("6,912 (72 x 96) unknowns", Sandbox.Run("check", study, "--plugin", Sandbox.Plugin("Deblur")).Output);

        Sandbox.Run("run", study, "--plugin", Sandbox.Plugin("Deblur"));
        Sandbox.Run("report", "deblur", "--out", "again");

        var rows = Sandbox.Runs("deblur");
        Assert.Equal(24, rows.Count(row => row["status"] == "converged" && row.Number("relative_error") < 0.4));
        Assert.Equal(["", "0.9", "0.98"], rows.Select(row => row["momentum"]).Distinct());
        await using var browser = await Browser.OpenReportAsync(Sandbox.PathOf("again/report.html"));
        Assert.Equal("truth", (await browser.TextsAsync("#pictures .gtitle"))[0]);
    }

    [Fact]
    public void Settings_of_every_type_are_axes_and_keep_clear_of_other_columns()
    {
        _bench.Write("w.txt", 3, 1, (row, _) => row + 1);

        Sandbox.Run("run", Sandbox.Write("s.toml", Cube("error = [0.1, 0.2]\nweights = 'w.txt'")),
            "--plugin", Sandbox.Plugin("Ahb.TestPlugin"));

        var rows = Sandbox.Runs("s");
        Assert.Equal(["0.1", "0.2"], rows.Select(row => row["problem_error"]));
        Assert.All(rows, row => Assert.Equal(("converged", "0.01", "w.txt"), (row["status"], row["eta"], row["weights"])));
    }

    [Fact]
    public void A_changed_plugin_changes_the_jobs_and_a_copied_one_does_not()
    {
        JobId IdWith(byte[] extra)
        {
            File.WriteAllBytes(Sandbox.PathOf("copy.dll"), [.. File.ReadAllBytes(Sandbox.Plugin("Ahb.TestPlugin")), .. extra]);
            var catalog = Catalog.BuiltIn.WithPlugin(Sandbox.PathOf("copy.dll"));
            return StudyReader.Parse(Cube(""), "s.toml", catalog).Study.JobAt(0).Id;
        }

        Assert.Equal(_bench.Load(Cube("")).Study.JobAt(0).Id, IdWith([]));
        Assert.NotEqual(IdWith([]), IdWith([0]));
    }

    [Fact]
    public void A_rerun_for_a_solution_that_fails_is_an_error_and_keeps_the_row()
    {
        string[] run = ["run", "s.toml", "--plugin", Sandbox.Plugin("Ahb.TestPlugin")];
        string study = Cube("").Replace("'ahb'", "'landweber'");
        Sandbox.Write("s.toml", "output.solutions = 'none'\n" + study);
        Sandbox.Run(run);
        Sandbox.Write("s.toml", study);
        Sandbox.Environment["CUBE_FAILS"] = "1";

        string errors = Sandbox.Start([.. run, "--verbose"]).EndsWith(1).Errors;

        Assert.Contains("1 job failed when run again for a solution", errors);
        Assert.Contains("CubeProblem.cs:line", errors);
        Assert.Equal("converged", Assert.Single(Sandbox.Runs("s"))["status"]);
    }

    [Theory]
    [InlineData("length = 0", "length cannot be 0")]
    [InlineData("lenght = 3", "Did you mean 'length'?")]
    [InlineData("fault = 'throws'", "The plugin cannot build 'cube': It was told to.")]
    [InlineData("known = false", "The problem has no data")]
    public void A_bad_setting_is_refused_before_any_job(string key, string cause) =>
        Assert.Contains(cause, _bench.Faults(Cube(key)));

    [Fact]
    public void A_missing_or_false_plugin_is_refused()
    {
        Assert.Contains("needs --plugin FILE", Read.Faults(Cube("")));
        Assert.Contains(
            "cannot be loaded", Sandbox.Start("plan", "fredholm", "--plugin", Sandbox.Write("a.dll", "text")).EndsWith(2).Errors);
        Assert.Contains("has no problem or method", Sandbox.Start("plan", "fredholm", "--plugin", Sandbox.Plugin("Ahb.Testing"))
            .EndsWith(2).Errors);
    }

    [Theory]
    [InlineData("adjoint")]
    [InlineData("derivative")]
    public void Check_finds_a_slightly_wrong_operator(string fault)
    {
        string study = Sandbox.Write("s.toml", Cube($"fault = '{fault}'\nlength = 100000"));

        string output = Sandbox.Start("check", study, "--plugin", Sandbox.Plugin("Ahb.TestPlugin")).EndsWith(1).Output;

        Assert.StartsWith(fault, Assert.Single(output.Split('\n'), line => line.Contains("FAILED")).Trim());
    }

    [Theory]
    [InlineData("kind = 'cube'", "0.0561905")]
    [InlineData("kind = 'fredholm'", "0.019802")]
    [InlineData("kind = 'elliptic', cells = 32", "0.00561905")]
    [InlineData("kind = 'tomography', size = 32", "0.0952381")]
    public void Check_passes_a_right_operator_and_gives_the_range_of_mu0(string problem, string limit)
    {
        var check = ProblemCheck.Of(_bench.Load($"problem = {{ {problem} }}\nnoise.relative = 0.1\nmethod.kind = 'ahb'"))
            .Single();

        Assert.True(check.Passed, string.Join('\n', check.Lines));
        Assert.Contains($"0 < mu0 < {limit}", check.Lines[^1].Text);
    }

    private static string Cube(string keys) =>
        $"name = 's'\nnoise.relative = 0.01\nmethod.kind = 'ahb'\n[problem]\nkind = 'cube'\n{keys}";
}
