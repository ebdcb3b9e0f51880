namespace Ahb.Cluster.Tests;

public sealed class PythonWorkerTests
{
    private const string Model = """
        import types
        import ahb
        import numpy as np

        @ahb.problem
        def smooth(kernel: ahb.File):
            taps = np.loadtxt(kernel)
            blur = lambda x: np.convolve(x, taps, "same")
            return ahb.Problem(types.SimpleNamespace(shape=(40, 40), matvec=blur, rmatvec=blur), truth=np.random.rand(40))

        @ahb.method
        def jittery(run):
            x = run.initial
            while True:
                yield x
                x = x - np.random.rand() / run.norm**2 * run.adjoint(run.forward(x) - run.data)
        """;

    private const string Study = """
        repetitions = 3
        problem = { kind = "smooth", kernel = "taps.txt" }
        noise.relative = 0.05
        method.kind = ["ahb", "jittery"]
        """;

    [Fact]
    public void A_worker_on_another_host_gives_the_same_rows_and_one_with_another_script_says_why_it_gets_none()
    {
        Assert.SkipUnless(Tools.Imports("numpy"), "This needs Python with NumPy.");
        using var network = new Network("a", "b");
        using var sandbox = new Sandbox();
        Child On(string host, params string[] command) => sandbox.StartProgram([.. network.On(host), Sandbox.Tool, .. command]);
        sandbox.Write("s.toml", Study);
        sandbox.Write("taps.txt", "1 3 1");
        sandbox.Write("model.py", Model);
        sandbox.Write("copy/model.py", Model);
        sandbox.Write("edited/model.py", Model.Replace("rand()", "rand() / 2"));

        sandbox.Environment["AHB_PYTHON"] = "no-python";
        On("a", "seed", "--listen", "0.0.0.0:2552", "--plugin", "model.py").Says("Listening on");
        sandbox.Environment["AHB_PYTHON"] = Tools.Python;
        var alone = sandbox.Start("run", "s.toml", "--plugin", "model.py", "--store", "alone.db", "--out", "alone");
        var run = On("a", "run", "s.toml", "--plugin", "model.py", "--cluster", "a:2552");
        On("b", "worker", "--join", "a:2552", "--plugin", "edited/model.py").Says("lacks the plugin model.py@");
        alone.Succeeds();
        File.Delete(sandbox.PathOf("taps.txt"));
        var right = On("b", "worker", "--join", "a:2552", "--plugin", "copy/model.py");
        run.Succeeds();

        Assert.Equal(6, sandbox.Runs("s").Count(row => Lab.Ran(right, row) && row["status"] == "converged"));
        Assert.Equal(Row.Repeatable(sandbox.Csv("alone/runs.csv")), Row.Repeatable(sandbox.Runs("s")));
    }
}
