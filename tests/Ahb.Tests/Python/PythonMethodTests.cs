namespace Ahb.Tests;

public sealed class PythonMethodTests(PythonMethodTests.Script script) : IClassFixture<PythonMethodTests.Script>
{
    private const string Tomography = "problem = { kind = 'tomography', size = 20, views = 12 }\nnoise.relative = 0.05\n";
    private const string Elliptic = "problem = { kind = 'elliptic', cells = 16 }\nnoise.relative = 0.001\n";
    private const string Fredholm = "problem = { kind = 'fredholm', nodes = 50 }\nnoise.relative = 0.01\n";

    [Theory]
    [InlineData(Fredholm, "kind = 'landweber', mu0 = 0.9", "kind = 'copy', step = 0.9")]
    [InlineData(Tomography + "regularizer.kind = 'tv'", "kind = 'landweber', step = 'constant', mu0 = 1", "kind = 'copy'")]
    [InlineData(Tomography + "regularizer = { kind = 'tv', warm_start = true, inner_iterations = 5 }",
        "kind = 'landweber', step = 'constant', mu0 = 1", "kind = 'copy'")]
    [InlineData(Fredholm, "kind = 'landweber', step = 'adaptive', mu0 = 0.5, mu1 = inf", "kind = 'adaptive', mu0 = 0.5")]
    [InlineData(Elliptic + "regularizer.kind = 'quadratic'\nstop.max_iterations = 30",
        "kind = 'nesterov', step = 'constant', mu0 = 0.5", "kind = 'accelerated', mu0 = 0.5")]
    public void A_copy_of_a_built_in_method_takes_its_iterations_and_its_work(string study, string builtIn, string copy)
    {
        var results = script.Run($"{study}\nmethod = [{{ {builtIn} }}, {{ {copy} }}]");

        Assert.True(results[0].Iterations > 10);
        AssertSameRun(results[0], results[1]);
    }

    [Fact]
    public void The_inner_product_of_the_data_has_the_weights_of_the_study()
    {
        script.Sandbox.Write("w.txt", string.Join('\n', Enumerable.Range(0, 50).Select(i => i % 4)));

        var results = script.Run(Fredholm + """
            data.weights = "w.txt"
            method = [{ kind = "landweber", step = "adaptive", mu0 = 0.5, mu1 = inf }, { kind = "adaptive", mu0 = 0.5 }]
            """);

        AssertSameRun(results[0], results[1]);
    }

    [Fact]
    public void An_evaluation_before_the_yield_serves_the_stopping_rule_too()
    {
        var results = script.Run(Fredholm + "method = [{ kind = 'landweber', mu0 = 1 }, { kind = 'eager' }]");

        AssertSameRun(results[0], results[1]);
    }

    [Fact]
    public void The_derivative_stays_at_the_methods_own_point_when_another_is_yielded()
    {
        var result = script.Run(Elliptic + "method.kind = 'elsewhere'").Single();

        Assert.Equal((JobStatus.Stalled, 1), (result.Status, result.Iterations));
    }

    [Fact]
    public void An_image_reaches_the_method_in_the_order_of_ravel()
    {
        script.Sandbox.Write("a.txt", "1 2 3 4 5 6");
        script.Sandbox.Write("x.txt", "1 2 3\n4 5 6");

        var result = script.Run("""
            problem = { kind = "matrix", file = "a.txt", truth = "x.txt", initial = "x.txt", order = "rows" }
            noise.relative = 0.01
            method.kind = "counting"
            """).Single();

        Assert.Equal(("", 0.0), (result.Message, result.Error));
    }

    [Fact]
    public void Seconds_has_the_processor_time_of_the_child_and_not_its_sleep()
    {
        var result = script.Run(Fredholm + "method.kind = 'busy'").Single();

        Assert.InRange(result.Seconds, 0.2, result.WallSeconds - 0.3);
    }

    [Fact]
    public void Random_numbers_depend_on_the_job_and_neither_on_its_limits_nor_on_earlier_jobs()
    {
        const string Study = "repetitions = 2\n" + Fredholm + "method = { kind = 'drawing', source = [0, 1, 2, 3] }\n";
        List<double> Draws(string study) => script.Run(study).ConvertAll(result => result.ReadSolution()!.Values[0]);

        var first = Draws(Study + "output.solutions = 'all'");

        Assert.Equal(8, first.Distinct().Count());
        Assert.Equal(first, Draws(Study + "output.solutions = 'all'\nstop.max_seconds = 50"));
    }

    [Fact]
    public void A_method_without_a_rule_cannot_lend_its_step_to_one_with_a_rule() => Assert.Contains(
        "The step of landweber is", script.Faults(Fredholm + "method = { kind = ['landweber', 'copy'], step = 0.5 }"));

    internal static void AssertSameRun(JobResult expected, JobResult actual, double tolerance = 1e-9)
    {
        Assert.NotEqual(JobStatus.Failed, expected.Status);
        Assert.Equal((expected.Status, expected.Message), (actual.Status, actual.Message));
        Assert.Equal((expected.Iterations, expected.Work), (actual.Iterations, actual.Work));
        Assert.Equal(1, actual.Residual / expected.Residual, tolerance);
        Assert.Equal(1, (actual.Error / expected.Error)!.Value, tolerance);
    }

    public sealed class Script() : Scripted("""
        import itertools, random, time
        import ahb
        import numpy as np

        kept = np.random.default_rng(7)

        @ahb.method
        def copy(run, step: float = 1.0):
            xi = run.initial
            while True:
                x = run.mirror(xi)
                yield x
                xi -= step / run.norm**2 * run.adjoint(run.forward(x) - run.data)

        @ahb.method
        def adaptive(run, mu0: float):
            x = run.initial
            while True:
                yield x
                r = run.forward(x) - run.data
                g = run.adjoint(r)
                x -= mu0 * run.data_dot(r, r) / run.dot(g, g) * g

        @ahb.method
        def accelerated(run, mu0: float):
            x = before = run.initial
            for n in itertools.count():
                yield x
                z = x + max(n - 1, 0) / (n + 3) * (x - before)
                before, x = x, z - mu0 / run.norm**2 * run.adjoint(run.forward(z) - run.data)

        @ahb.method
        def eager(run):
            x = run.initial
            while True:
                r = run.forward(x) - run.data
                yield x
                x = x - run.adjoint(r) / run.norm**2

        @ahb.method
        def elsewhere(run):
            x, h = run.initial, np.ones(run.shape)
            run.forward(x + 50)
            far = run.derivative(h)
            yield x
            assert np.allclose(run.derivative(h), far, rtol=1e-5)
            run.forward(x)
            yield x + 50
            assert not np.allclose(run.derivative(h), far, rtol=0.1)

        @ahb.method
        def counting(run):
            assert run.shape == (2, 3) and list(run.initial) == [1, 2, 3, 4, 5, 6]
            yield np.arange(1, 7).reshape(2, 3)

        @ahb.method
        def busy(run):
            start = time.process_time()
            while time.process_time() < start + 0.2:
                pass
            time.sleep(0.35)
            yield run.initial

        @ahb.method
        def drawing(run, source: int):
            yield run.initial + [random, np.random, np.random.default_rng(), kept][source].random()
        """);
}
