using System.Globalization;
using System.Text.RegularExpressions;

namespace Ahb.Tests;

/// <summary>What can be done with a study that is only in the store: unpack, run, plan, check and status.</summary>
public sealed class StoredStudyTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void An_unpacked_study_has_the_same_rows_and_its_comments_after_the_files_are_gone()
    {
        RunMatrixAndRemoveItsFiles();

        Assert.DoesNotContain("warning", _sandbox.Run("unpack", "mine", "--out", "there").Errors);
        _sandbox.Run("run", "there/study.toml", "--store", "other.db", "--out", "other");

        Assert.Equal(Outcomes("results/mine/runs.csv"), Outcomes("other/runs.csv"));
        Assert.Contains("# YOUR MATRIX goes here", File.ReadAllText(_sandbox.PathOf("there/study.toml")));
    }

    [Fact]
    public void Unpacking_again_is_harmless_and_replaces_no_edited_file()
    {
        RunMatrixAndRemoveItsFiles();
        _sandbox.Run("unpack", "mine", "--out", "there");
        _sandbox.Run("unpack", "mine", "--out", "there");
        Directory.Delete(_sandbox.PathOf("there/inputs"), recursive: true);
        _sandbox.Write("there/study.toml", "mine");

        Assert.Contains("study.toml exists already", _sandbox.Start("unpack", "mine", "--out", "there").EndsWith(2).Errors);

        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(_sandbox.PathOf("there")))));
    }

    [Cluster.Tests.SlowTheory]
    [InlineData("A.npz", "npz")]
    [InlineData("A.mtx", "npz")]
    [InlineData("A.mat", "mat")]
    public void A_large_sparse_matrix_stays_sparse_and_scipy_reads_it(string file, string extension)
    {
        Assert.SkipUnless(Tools.Imports("scipy"), "SciPy is not installed.");
        const string Start = "import glob, numpy as np, scipy.sparse as s, scipy.io as io; "
            + "A = s.random(700, 600, 0.01, 'csc', random_state=1); ";
        Python(Start + "s.save_npz('A.npz', A); io.mmwrite('A.mtx', A, precision=17); io.savemat('A.mat', dict(M=A)); "
            + "np.savetxt('x.txt', np.ones(600)); np.save('same.npy', np.ones(600))");
        _sandbox.Run("run", _sandbox.Write("s.toml",
            $"problem = {{ kind = 'matrix', file = '{file}', truth = ['x.txt', 'same.npy'] }}\n"
            + "noise.relative = 0.1\nmethod.kind = 'cgls'"));

        Assert.DoesNotContain("warning", _sandbox.Run("unpack", "s", "--out", "there").Errors);

        string load = extension == "npz" ? "s.load_npz(f)" : "io.loadmat(f)['A']";
        Python(Start + $"f, = glob.glob('there/inputs/A-*.{extension}'); assert ({load} != A).nnz == 0");
        Assert.Contains("s: 1 job, 1 already stored", _sandbox.Run("run", "there/study.toml").Errors);
    }

    [Fact]
    public void The_recommended_study_runs_with_the_files_and_without_them()
    {
        _sandbox.Run("init", "matrix", "in/mine.toml");
        _sandbox.Run("run", "in/mine.toml");
        var all = Outcomes("results/mine/runs.csv");
        _sandbox.Run("run", "results/mine/recommended.toml", "--store", "a.db", "--out", "a");
        _sandbox.Run("report", "mine");
        Assert.False(Directory.Exists(_sandbox.PathOf("results/mine/inputs")));
        _sandbox.Write("in/mine-x.csv", string.Join('\n', Enumerable.Repeat(1, 40)));

        _sandbox.Run("report", "mine");
        _sandbox.Run("run", "results/mine/recommended.toml", "--store", "b.db", "--out", "b");

        Assert.Equal(20, Outcomes("a/runs.csv").Intersect(all).Count());
        Assert.Equal(Outcomes("a/runs.csv"), Outcomes("b/runs.csv"));
    }

    [Fact]
    public void Run_plan_and_check_take_a_stored_name()
    {
        RunMatrixAndRemoveItsFiles();

        Assert.StartsWith("mine: 360 jobs", _sandbox.Run("plan", "mine").Output);
        Assert.Contains("40", _sandbox.Run("check", "mine").Output);
        Assert.Contains("360 already stored", _sandbox.Run("run", "mine").Errors);
        Assert.Contains("Did you mean the stored study 'mine'?", _sandbox.Start("run", "mien").EndsWith(2).Errors);
    }

    [Fact]
    public void Status_takes_a_file_and_gives_dates_in_local_time()
    {
        _sandbox.Environment["TZ"] = "UTC";
        var start = DateTime.UtcNow.AddMinutes(-1);
        _sandbox.Run("run", _sandbox.Write("file.toml", Studies.Small()));

        var dates = Regex.Match(
            _sandbox.Run("status", "file.toml").Output, "^s: finished.*; first run (.*), last change (.*)\n$");

        Assert.All([1, 2], at =>
            Assert.InRange(DateTime.Parse(dates.Groups[at].Value, CultureInfo.InvariantCulture), start, DateTime.UtcNow));
        _sandbox.Write("file.toml", Studies.Small("0.5"));
        Assert.Contains("file.toml is not the text that s last ran from", _sandbox.Run("export", "file.toml").Errors);
    }

    [Fact]
    public void The_matrix_template_follows_its_own_advice_for_measured_data_and_replaces_no_file()
    {
        _sandbox.Run("init", "matrix");
        string study = File.ReadAllText(_sandbox.PathOf("matrix.toml")).Replace("# [data]\n# file", "[data]\nfile")
            .Replace("repetitions = 10", "repetitions = 1").Replace("[0.05, 0.01]", "0.01");
        _sandbox.Run("run", _sandbox.Write("matrix.toml", study));
        _sandbox.Write("other-x.csv", "mine");

        Assert.All(_sandbox.Runs("matrix"), row => Assert.Equal(("converged", "matrix-y.csv"), (row["status"], row["data"])));
        Assert.Contains("other-x.csv exists already", _sandbox.Start("init", "matrix", "other.toml").EndsWith(2).Errors);
        Assert.False(File.Exists(_sandbox.PathOf("other.toml")));
    }

    [Theory]
    [InlineData("methods")]
    [InlineData("scan")]
    [InlineData("measured")]
    [InlineData("pde")]
    public void A_study_of_format_1_is_unpacked_run_by_name_and_gives_its_solutions(string study)
    {
        string released = CopyFormat1();
        var rows = Row.Parse(File.ReadAllText(Path.Combine(released, study, "runs.csv")));
        string job = rows[^1]["job"];

        Assert.DoesNotContain("warning", _sandbox.Run("unpack", study, "--store", "ahb.db", "--out", "there").Errors);
        _sandbox.Run("solution", study, job, "--store", "ahb.db", "--out", "x.npy");
        Assert.Contains(", 0 to run", _sandbox.Run("run", study, "--store", "ahb.db").Errors);
        File.Delete(_sandbox.PathOf("image.txt"));
        _sandbox.Run("run", "there/study.toml");
        _sandbox.Run("check", study, "--store", "ahb.db");

        Assert.Equal(rows.Select(row => row["job"]), _sandbox.Runs(study).Select(row => row["job"]));
        Assert.Equal(File.ReadAllBytes(Path.Combine(released, study, $"solutions/{job}.npy")),
            File.ReadAllBytes(_sandbox.PathOf("x.npy")));
    }

    [Fact]
    public void An_input_that_format_1_never_stored_is_named_if_its_file_has_changed()
    {
        CopyFormat1();
        _sandbox.Write("image.txt", "1 2\n3 4");

        var refusal = _sandbox.Start("unpack", "measured", "--store", "ahb.db", "--out", "there").EndsWith(1);

        Assert.Matches("The store lacks .*image.txt#2", refusal.Errors);
        Assert.False(Directory.Exists(_sandbox.PathOf("there")));
    }

    private string CopyFormat1()
    {
        var folder = new DirectoryInfo(Path.Combine(Sandbox.Repository, "tests/stores/format-1"));
        Array.ForEach(folder.GetFiles(), file => file.CopyTo(_sandbox.PathOf(file.Name)));
        return folder.FullName;
    }

    private void RunMatrixAndRemoveItsFiles()
    {
        _sandbox.Run("init", "matrix", "in/mine.toml");
        _sandbox.Run("run", "in/mine.toml");
        Directory.Delete(_sandbox.PathOf("in"), recursive: true);
    }

    private void Python(string code) => _sandbox.StartProgram(Tools.Python, "-c", code).Succeeds();

    private List<string> Outcomes(string csv) =>
        _sandbox.Csv(csv).ConvertAll(row => $"{row["job"]} {row["residual"]} {row["error"]}");
}
