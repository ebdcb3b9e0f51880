using System.Text.RegularExpressions;

namespace Ahb.Tests;

public sealed class BadScriptTests(BadScriptTests.Script script) : IClassFixture<BadScriptTests.Script>
{
    private const string Fredholm = "problem = { kind = 'fredholm', nodes = 20 }\nnoise.relative = 0.01\n";

    [Theory]
    [InlineData("raise", JobStatus.Failed, "(raise ValueError(\"my own words\")): ValueError: my own words.")]
    [InlineData("exit", JobStatus.Failed, "(sys.exit(2)): The script called exit(2).")]
    [InlineData("_exit", JobStatus.Failed, "model.py: Python ended with exit code 3")]
    [InlineData("crash", JobStatus.Failed, ": Python crashed with a segmentation fault.")]
    [InlineData("short", JobStatus.Failed, "(yield x[1:]): What the method yields has the shape (19,), and must have the shape")]
    [InlineData("scalar", JobStatus.Failed, "(run.adjoint(1.0)): The argument of run.adjoint has the shape ()")]
    [InlineData("complex", JobStatus.Failed, "is complex")]
    [InlineData("write", JobStatus.Failed, "(run.data[0] = 0): ValueError: assignment destination is read-only.")]
    [InlineData("input", JobStatus.Failed, "(input()): EOFError")]
    [InlineData("nan", JobStatus.Diverged, "The method yielded a value that is NaN")]
    [InlineData("return", JobStatus.Stalled, "can't move any further")]
    public void A_bad_method_has_a_clear_outcome_and_the_next_job_runs(string fault, JobStatus status, string message)
    {
        var results = script.Run(Fredholm + $"method = {{ kind = 'bad', fault = ['{fault}', 'none'] }}");

        Assert.Contains(message, results[0].Message);
        Assert.Equal([status, JobStatus.Converged], results.Select(result => result.Status));
        if (fault is "raise" or "crash")
        {
            Assert.Contains(fault == "raise" ? "my own words" : "string_at", script.LineIn(results[0].Message));
        }
    }

    [Theory]
    [InlineData("sleep", "time.sleep")]
    [InlineData("spin", "itertools.count")]
    [InlineData("ask", null)]
    [InlineData("doze", null)]
    public void A_method_that_never_ends_is_a_timeout_with_its_last_iterate(string fault, string? line)
    {
        var result = script.Run(Fredholm + $"stop.max_seconds = 0.3\nmethod = {{ kind = 'bad', fault = '{fault}' }}").Single();

        Assert.Equal(JobStatus.Timeout, result.Status);
        Assert.InRange(result.Residual, 0.01, 10);
        Assert.Contains(line ?? "", line is null ? result.Message : script.LineIn(result.Message));
    }

    [Theory]
    [InlineData("raise", "landweber", JobStatus.Failed, "(return {}[\"gone\"]): KeyError: 'gone'.")]
    [InlineData("raise", "bad", JobStatus.Failed, "(return {}[\"gone\"]): KeyError: 'gone'.")]
    [InlineData("shape", "landweber", JobStatus.Failed, "The result of adjoint has the shape (3, 2), and must have")]
    [InlineData("none", "landweber", JobStatus.Failed, "The result of adjoint is None")]
    [InlineData("nan", "landweber", JobStatus.Failed, "The script's adjoint returned NaN")]
    [InlineData("undefined", "landweber", JobStatus.Diverged, "The script's forward returned NaN")]
    [InlineData("undefined", "bad", JobStatus.Diverged, "The script's forward returned NaN")]
    [InlineData("sleep", "landweber", JobStatus.Timeout, "A call did not return in time")]
    public void A_bad_operator_has_a_clear_outcome(string fault, string method, JobStatus status, string message)
    {
        var result = script.Run($$"""
            problem = { kind = "faulty", fault = "{{fault}}" }
            noise.relative = 0.001
            stop.max_seconds = {{(fault == "sleep" ? 1 : 600)}}
            method.kind = "{{method}}"
            """).Single();

        Assert.Contains(message, result.Message);
        Assert.Equal(status, result.Status);
    }

    [Theory]
    [InlineData("1 / 0", "ZeroDivisionError")]
    [InlineData("np.eye(2)", "The function returned a ndarray. Return ahb.Problem")]
    [InlineData("ahb.Problem(np.eye(2))", "The problem has no data")]
    [InlineData("ahb.Problem(np.eye(2), truth=[1, 2, 3])", "truth has the shape (3,), and must have the shape (2,)")]
    [InlineData("ahb.Problem(np.eye(2) * np.nan, truth=[1, 2])", "The matrix has a value that is NaN")]
    [InlineData("ahb.Problem(np.eye(2) * 1j, truth=[1, 2])", "The operator is complex")]
    [InlineData("ahb.Problem(np.eye(6), truth=np.ones((3, 2)), shape=(2, 3))", "truth has the shape (3, 2)")]
    [InlineData("ahb.Problem(np.eye(8), truth=np.ones((2, 2, 2)))", "must be a signal or an image")]
    [InlineData("ahb.Problem(len, truth=[1])", "The operator has no shape or matvec or rmatvec")]
    [InlineData("ahb.Problem(forward=len, derivative=len, adjoint=len)", "The size of the unknown is not known")]
    public void A_problem_that_cannot_be_built_is_refused_with_the_study(string code, string message) => Assert.Contains(
        message, script.Faults($"problem = {{ kind = 'built', code = '{code}' }}\nnoise.relative = 0.1\nmethod.kind = 'ahb'"));

    [Fact]
    public void Cancelling_ends_a_call_that_hangs()
    {
        var loaded = script.Read(Fredholm + "method = { kind = 'bad', fault = 'sleep' }");
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        using var cancellation = new CancellationTokenSource(TimeSpan.FromSeconds(0.5));

        Assert.ThrowsAny<OperationCanceledException>(() => runner.Run(loaded.Study.JobAt(0), cancellation.Token));
    }

    public sealed class Script() : Scripted("""
        import ctypes, itertools, os, resource, sys, time
        import ahb
        import numpy as np

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        @ahb.method
        def bad(run, fault="none"):
            x = run.initial
            yield x
            if fault == "raise":
                raise ValueError("my own words")
            if fault == "exit":
                sys.exit(2)
            if fault == "_exit":
                os._exit(3)
            if fault == "crash":
                ctypes.string_at(0)
            if fault == "short":
                yield x[1:]
            if fault == "scalar":
                run.adjoint(1.0)
            if fault == "write":
                run.data[0] = 0
            if fault == "input":
                input()
            if fault == "sleep":
                time.sleep(1000)
            if fault == "spin":
                sum(itertools.count())
            while fault == "ask":
                run.adjoint(run.data)
            while fault == "doze":
                time.sleep(0.05)
                yield x
            while fault != "return":
                x = x - run.adjoint(run.forward(x) - run.data) / run.norm**2
                yield x * {"nan": np.nan, "complex": 1j}.get(fault, 1)

        @ahb.problem
        def faulty(fault: str):
            def forward(x):
                return x * (np.nan if fault == "undefined" and 0 < x[0] != 1 else 1)

            def adjoint(x, r):
                if fault == "raise":
                    return {}["gone"]
                if fault == "sleep":
                    time.sleep(1000)
                return {"shape": r.reshape(3, 2), "none": None, "nan": r * np.nan}.get(fault, r)

            return ahb.Problem(forward=forward, derivative=lambda x, h: h, adjoint=adjoint, truth=np.ones((2, 3)))

        @ahb.problem
        def built(code: str):
            return eval(code)
        """)
    {
        /// <summary>The line of the script that a message names.</summary>
        public string LineIn(string message) => File.ReadAllLines(Sandbox.PathOf("model.py"))[
            int.Parse(Regex.Match(message, @"^model\.py, line (\d+)").Groups[1].Value, provider: null) - 1];
    }
}
