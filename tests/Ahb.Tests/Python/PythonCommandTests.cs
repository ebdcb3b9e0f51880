namespace Ahb.Tests;

public sealed class PythonCommandTests : IDisposable
{
    private const string Model = """
        import itertools, os, subprocess, time
        import ahb

        @ahb.method
        def chatty(run, step=1.0):
            print("process", os.getpid(), "with", os.environ["OPENBLAS_NUM_THREADS"], "thread")
            os.write(1, b"from native code\n")
            x = run.initial
            while True:
                yield x
                x = x - step / run.norm**2 * run.adjoint(run.forward(x) - run.data)

        @ahb.method
        def stuck(run):
            print("processes", os.getpid(), subprocess.Popen(["sleep", "1000"]).pid, "are running")
            yield sum(itertools.count())

        @ahb.method
        def waiting(run):
            yield run.initial
            print("waiting")
            while not os.path.exists("go"):
                time.sleep(0.01)
            yield run.initial
        """;

    private const string Problem = "problem = { kind = 'fredholm', nodes = 20 }\nnoise.relative = 0.01\n";

    private readonly Sandbox _sandbox = new();

    public PythonCommandTests()
    {
        _sandbox.Environment["AHB_PYTHON"] = Tools.Python;
        _sandbox.Write("model.py", Model);
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Each_slot_has_one_child_whose_prints_go_to_stderr_and_reading_the_results_needs_no_Python()
    {
        var run = Start("repetitions = 10\nregularizer.kind = 'box'\nregularizer.upper = 9\n"
            + "method = { kind = 'chatty', step = [0.5, 1] }", "--jobs", "2").Succeeds();
        string[] printed =
            [.. run.Errors.Split('\n').Where(line => line.StartsWith("model.py: process", StringComparison.Ordinal))];
        _sandbox.Run("solution", "s", _sandbox.Runs("s")[^1]["job"], "--plugin", "model.py", "--out", "x.npy");
        _sandbox.Environment["AHB_PYTHON"] = "no-python";

        Assert.Equal(20, printed.Length);
        Assert.InRange(printed.Distinct().Count(), 1, 2);
        Assert.EndsWith("with 1 thread", printed[0]);
        Assert.Contains("model.py: from native code", run.Errors);
        Assert.Contains("chatty never calls run.mirror, so the regularizer box", run.Errors);
        Assert.DoesNotContain("native", run.Output);
        _sandbox.Run("report", "s", "--out", "again");
        Assert.Matches(@"Python 3\.[\d.]+ with numpy \d", File.ReadAllText(_sandbox.PathOf("again/report.html")));
    }

    [Fact]
    public void Neither_a_child_in_native_code_nor_what_it_started_outlives_kill_9()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This looks into /proc.");
        var run = Start("method.kind = 'stuck'").Says("are running");
        string[] processes = run.Errors.Split('\n').Single(line => line.Contains("are running")).Split(' ')[2..4];
        Assert.All(processes, process => Assert.True(IsRunning(process)));

        run.Signal("KILL");

        Eventually.Until(() => !processes.Any(IsRunning), () => "the end of the children");
    }

    [Fact]
    public void A_suspension_does_not_count_towards_max_seconds()
    {
        var run = Start("stop.max_seconds = 2\nmethod.kind = 'waiting'").Says("waiting");

        run.Signal("STOP");
        _sandbox.Write("go", "");
        Thread.Sleep(2500);
        run.Signal("CONT");

        run.Succeeds();
        Assert.Equal("stalled", _sandbox.Runs("s").Single()["status"]);
    }

    // A process that has ended stays in the table, without a command, until its new parent collects it.
    private static bool IsRunning(string process) => Child.Run("sh", "-c", "cat /proc/$0/cmdline || true", process) != "";

    private Child Start(string study, params string[] options)
    {
        Scripted.RequirePython();
        return _sandbox.Start(["run", _sandbox.Write("s.toml", Problem + study), "--plugin", "model.py", .. options]);
    }
}
