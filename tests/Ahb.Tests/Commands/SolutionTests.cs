using System.Text.Json;

namespace Ahb.Tests;

public sealed class SolutionTests : IDisposable
{
    private const string KeepsNone = "[output]\nsolutions = \"none\"";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_default_is_the_recommended_choice_at_the_lowest_noise_and_where_moves_it()
    {
        Run(Studies.Small("[0.1, 0.01]", "repetitions = 2", method: "[\"landweber\", \"cgls\", \"ahb\"]"));
        using var answer = JsonDocument.Parse(Bytes("results/s/recommendation.json"));
        string method = answer.RootElement.GetProperty("recommended").GetProperty("method").GetString()!;
        string JobAt(string noise) => _sandbox.Runs("s").First(row => row["method"] == method && row["noise"] == noise)["job"];

        var usual = _sandbox.Run("solution", "s", "--out", "x.npy");
        _sandbox.Run("solution", "s.toml", "--where", "noise=0.1", "--out", "y.npy");

        Assert.NotEqual("landweber", method);
        Assert.Contains($"Job {JobAt("0.01")}, of the recommended choice: {method} at noise 0.01, draw 1", usual.Errors);
        Assert.Equal(Bytes($"results/s/solutions/{JobAt("0.01")}.npy"), Bytes("x.npy"));
        Assert.Equal(Bytes($"results/s/solutions/{JobAt("0.1")}.npy"), Bytes("y.npy"));
        Assert.Contains("Give more of it", Refusal("s", "", "--out", "z.npy"));
        Assert.Contains("begins with 'xyz'", Refusal("s", "xyz", "--out", "z.npy"));
        Assert.Contains("a signal, not an image", Refusal("s", "--out", "z.png"));
        Assert.Contains("End it with .npy", Refusal("s", "--out", "z.txt"));
    }

    [Fact]
    public void Where_the_recommended_choice_is_left_out_the_rule_picks_among_the_rest()
    {
        Run(Studies.Small("0.001", tables: "[output]\nerror_tolerance = 100")
            + "beta = [0.1, 0.9, 0.5]\n[[method]]\nkind = 'cgls'");
        var least = _sandbox.Runs("s").Where(row => row["method"] == "ahb").MinBy(row => row.Number("work"))!;

        string said = _sandbox.Run("solution", "s", "--where", "method=ahb", "--out", "x.npy").Errors;

        Assert.Equal("0.9", least["beta"]);
        Assert.StartsWith($"Job {least["job"]}: ahb", said);
    }

    [Fact]
    public void A_solution_that_was_not_kept_is_computed_again_bit_for_bit_after_the_files_are_gone()
    {
        _sandbox.Run("init", "matrix", "s.toml");
        string study = File.ReadAllText(_sandbox.PathOf("s.toml")).Replace("repetitions = 10", "repetitions = 2");
        _sandbox.Run(
            "run", _sandbox.Write("all.toml", study + "[output]\nsolutions = \"all\""), "--store", "all.db", "--out", "all");
        Run(study + KeepsNone);
        File.Delete(_sandbox.PathOf("s-A.csv"));
        string job = _sandbox.Runs("s")[^1]["job"];

        Assert.Contains("computed again", _sandbox.Run("solution", "s", job[..8].ToUpperInvariant(), "--out", "x.npy").Errors);

        Assert.Equal(Bytes($"all/solutions/{job}.npy"), Bytes("x.npy"));
    }

    [Fact]
    public void A_run_that_the_clock_ended_is_computed_to_the_same_iterate()
    {
        const string Stop = "[stop]\nrule = \"none\"\nmax_iterations = 2000000000\nmax_seconds = 0.05\n";
        Run(Studies.Small(tables: Stop + KeepsNone, method: "\"landweber\""));
        var row = _sandbox.Runs("s").Single();

        _sandbox.Run("solution", "s", "--out", "x.npy");

        Assert.Equal("timeout", row["status"]);
        Run(Studies.Small(tables: $"[stop]\nrule = \"none\"\nmax_iterations = {row["iterations"]}", method: "\"landweber\""));
        Assert.Equal(Bytes($"results/s/solutions/{_sandbox.Runs("s").Single()["job"]}.npy"), Bytes("x.npy"));
    }

    [Fact]
    public void A_job_that_does_not_repeat_gives_no_solution()
    {
        var loaded = StudyReader.Parse(Studies.Small(), "s.toml", Catalog.BuiltIn);
        var (job, token) = (loaded.Study.JobAt(0), TestContext.Current.CancellationToken);
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        var stored = runner.Run(job, token);
        Assert.Equal(stored.ReadSolution(), Recomputation.SolutionOf(job, stored, loaded.Catalog, loaded.Inputs, token));

        stored.Residual *= 1 + 1e-6;

        var refusal = Assert.Throws<FailureException>(
            () => Recomputation.SolutionOf(job, stored, loaded.Catalog, loaded.Inputs, token));
        Assert.Contains("does not repeat", refusal.Message);
    }

    [Fact]
    public void A_plugin_is_needed_to_compute_again_and_to_run_by_name()
    {
        string[] plugin = ["--plugin", Sandbox.Plugin("Ahb.TestPlugin")];
        string study = $"problem.kind = 'cube'\nnoise.relative = 0.05\nmethod.kind = 'landweber'\n{KeepsNone}";
        _sandbox.Run(["run", _sandbox.Write("s.toml", study), .. plugin]);

        Assert.Contains("Add --plugin", Refusal("s", "--out", "x.npy"));
        Assert.Contains("Add --plugin", _sandbox.Start("run", "s").EndsWith(2).Errors);
        Assert.Contains("computed again", _sandbox.Run(["solution", "s", "--out", "x.npy", .. plugin]).Errors);
        Assert.Contains("plugin Ahb.TestPlugin@", _sandbox.Run("unpack", "s", "--out", "there").Errors);
    }

    [Fact]
    public void Without_a_recommendation_the_jobs_are_listed()
    {
        Run(Studies.Small("1e-6", tables: "[stop]\nmax_iterations = 3", method: "[\"landweber\", \"ahb\"]"));

        string errors = Refusal("s", "--out", "x.npy");

        Assert.Contains("has no recommended choice", errors);
        Assert.All(_sandbox.Runs("s"), row => Assert.Contains($"{row["job"][..12]}  {row["method"]}", errors));
        Assert.Contains(
            "max-iterations after 3", _sandbox.Run("solution", "s", "--where", "method=ahb", "--out", "x.npy").Errors);
    }

    [Theory]
    [InlineData("rows")]
    [InlineData("columns")]
    public void An_image_stands_as_its_truth_does(string order)
    {
        Assert.SkipUnless(Tools.Imports("numpy, PIL"), "NumPy or Pillow is not installed.");
        _sandbox.Write("A.txt", string.Join('\n', Enumerable.Range(0, 6).Select(row =>
            string.Join(' ', Enumerable.Range(0, 6).Select(column => row == column ? 1 : 0)))));
        _sandbox.Write("x.txt", "0 1 2\n3 4 5");
        Run($"problem = {{ kind = 'matrix', file = 'A.txt', truth = 'x.txt', order = '{order}' }}\n"
            + "noise.relative = 1e-9\nmethod.kind = 'cgls'");

        _sandbox.Run("solution", "s", "--out", "x.npy");
        _sandbox.Run("solution", "s", "--out", "x.png");

        const string Show = "import numpy as np, PIL.Image as I; "
            + "print(abs(np.load('x.npy')).round().tolist(), np.array(I.open('x.png')).tolist())";
        Assert.Equal(
            "[[0.0, 1.0, 2.0], [3.0, 4.0, 5.0]] [[0, 51, 102], [153, 204, 255]]\n",
            _sandbox.StartProgram(Tools.Python, "-c", Show).Succeeds().Output);
    }

    private void Run(string study) => _sandbox.Run("run", _sandbox.Write("s.toml", study));

    private string Refusal(params string[] arguments) => _sandbox.Start(["solution", .. arguments]).EndsWith(2).Errors;

    private byte[] Bytes(string name) => File.ReadAllBytes(_sandbox.PathOf(name));
}
