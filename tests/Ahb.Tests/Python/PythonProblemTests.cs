using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class PythonProblemTests(PythonProblemTests.Script script) : IClassFixture<PythonProblemTests.Script>
{
    private const string Noise = "\nnoise.relative = 0.02\n";

    [Theory]
    [InlineData("method.kind = 'landweber'")]
    [InlineData("method = { kind = 'ahb', beta = 0.9 }\nregularizer.kind = 'tv'\nstop.max_iterations = 40")]
    [InlineData("method.kind = 'cgls'")]
    [InlineData("method.kind = 'sirt'")]
    [InlineData("method.kind = 'copy'")]
    public void Every_form_of_an_operator_gives_the_counts_of_its_matrix(string method)
    {
        var forms = script.Run(
            "problem = { kind = 'smear', form = ['dense', 'sparse', 'operator', 'scribbling'] }" + Noise + method);
        var file = script.Run("problem = { kind = 'matrix', file = 'A.npy', truth = 'x.npy', order = 'rows' }" + Noise + method);

        Assert.Equal(4, forms.Count);
        Assert.All(forms, form => PythonMethodTests.AssertSameRun(file[0], form, 1e-7));
    }

    [Theory]
    [InlineData("dense", false)]
    [InlineData("sparse", false)]
    [InlineData("operator", true)]
    public void A_matrix_runs_on_our_own_kernels(string form, bool staysInPython) =>
        Assert.Equal(staysInPython, Build($"kind = 'smear', form = '{form}'").Operator is PythonLinearOperator);

    [Fact]
    public void Weights_and_an_estimated_noise_level_work_with_an_operator_in_Python()
    {
        script.Sandbox.Write("w.txt", string.Join('\n', Enumerable.Range(0, 90).Select(i => i % 5)));

        var forms = script.Run("problem = { kind = 'smear', form = ['dense', 'operator'] }" + Noise
            + "data.weights = 'w.txt'\nstop = { delta = 'estimated', max_iterations = 50 }\nmethod.kind = 'copy'");

        PythonMethodTests.AssertSameRun(forms[0], forms[1], 1e-7);
    }

    [Fact]
    public void A_flat_truth_and_an_image_of_data_are_read_in_the_order_of_ravel()
    {
        const string Rest = Noise + "method.kind = 'cgls'";
        var own = script.Run("problem.kind = 'smear'\nnoise.absolute = 0.1\nmethod.kind = 'cgls'").Single();

        var flat = script.Run("problem = { kind = 'smear', truth = 'flat.npy' }" + Rest).Single();
        var measured = script.Read("problem = { kind = 'smear', truth = 'x.npy' }\ndata.file = 'y.npy'" + Rest);

        Assert.Equal(own.Truth, flat.Truth);
        Assert.Empty(measured.Warnings);
    }

    [Fact]
    public void A_nonlinear_problem_has_its_own_eta_and_no_method_for_linear_ones()
    {
        const string Problem = "problem.kind = 'cube'" + Noise + "stop.tau = 2\n";
        const string Methods = "method = [{ kind = 'landweber', mu0 = 0.3 }, { kind = 'copy', step = 0.3 }]";

        var results = script.Run(Problem + Methods);

        Assert.Equal(JobStatus.Converged, results[0].Status);
        PythonMethodTests.AssertSameRun(results[0], results[1]);
        Assert.Equal(0.1, script.Read(Problem + Methods).Study.JobAt(0).Settings.Number(Keys.Eta));
        Assert.Contains("cgls needs a linear problem", script.Faults(Problem + "method.kind = 'cgls'"));
    }

    [Fact]
    public void Two_linearizations_keep_their_own_points_on_any_thread()
    {
        var forward = Build("kind = 'cube'").Operator;
        var (near, far, result) = (forward.CreateLinearization(), forward.CreateLinearization(), new double[3]);
        near.TryEvaluate([1, 1, 1], result);
        far.TryEvaluate([2, 2, 2], result);

        var other = new Thread(() => near.Apply([1, 2, 3], result));
        other.Start();
        other.Join();

        Assert.Equal([3, 6, 9], result);
    }

    [Theory]
    [InlineData("kind = 'smear', form = 'operator'", null, false)]
    [InlineData("kind = 'smear', form = 'single'", null, true)]
    [InlineData("kind = 'smear', form = 'single inside'", null, true)]
    [InlineData("kind = 'smear', form = 'operator', flaw = 1e-4", "rmatvec must be the transpose", false)]
    [InlineData("kind = 'smear', form = 'single', flaw = 1e-2", "rmatvec must be the transpose", true)]
    [InlineData("kind = 'cube'", null, false)]
    [InlineData("kind = 'cube', dtype = 'float32'", null, true)]
    [InlineData("kind = 'cube', factor = 2.9", "derivative(x, h) must be the derivative", false)]
    public void Check_allows_for_single_precision_and_still_finds_a_fault(string problem, string? fault, bool isSingle)
    {
        var check = ProblemCheck.Of(script.Read($"problem = {{ {problem} }}{Noise}method.kind = 'copy'")).Single();

        string text = string.Join('\n', check.Lines);
        Assert.True(check.Passed == fault is null, text);
        Assert.Contains(fault ?? "norm", text);
        Assert.Equal(isSingle, text.Contains("single precision", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("single", 0, 1e-5)]
    [InlineData("operator", 1e-8, 1e-6)]
    [InlineData("single", 1e-3, 2e-3)]
    [InlineData("operator", 3, 2e-3)]
    public void The_norm_is_found_with_inexact_products_too(string form, double flaw, double tolerance)
    {
        double NormOf(FormattableString settings) =>
            ((LinearOperator)Build($"kind = 'smear', {FormattableString.Invariant(settings)}").Operator).Norm;

        double ratio = NormOf($"form = '{form}', flaw = {flaw}") / NormOf($"form = 'dense'");

        Assert.Equal(1, ratio / Math.Sqrt(1 + flaw), tolerance);
    }

    [Fact]
    public void Settings_are_checked_and_arrive_with_their_types_and_files()
    {
        const string Rest = Noise + "method.kind = 'cgls'";
        const string Given =
            "problem = { kind = 'typed', count = 2, loose = [2, 2.5], image = 'x.npy', matrix = 'A.npy', note = ";
        script.Sandbox.Write("note.txt", "thirteen byte");
        script.Sandbox.Write("other.txt", "thirteen bite");

        var loaded = script.Read(Given + "'note.txt' }" + Rest);
        string faults = script.Faults("problem = { kind = 'typed', count = 2.5, mode = 'c', note = 'gone' }" + Rest);

        Assert.Equal(2, loaded.Study.Jobs.Count());
        Assert.Contains("thirteen bite", script.Faults(Given + "'other.txt' }" + Rest));
        Assert.All(["count cannot be 2.5", "mode cannot be \"c\"", "There is no file", "needs the key 'image'"],
            fault => Assert.Contains(fault, faults));
        var copies = new InputCopies(loaded.Study, loaded.Inputs);
        Assert.EndsWith(".txt", copies.Add(loaded.Study.JobAt(0).Settings.Find("problem.note")!.Input));
        Assert.Equal("thirteen byte"u8, copies.Files.Single().Bytes);
    }

    [Fact]
    public void A_large_argument_that_the_script_keeps_a_view_of_never_changes()
    {
        var forward = (LinearOperator)Build("kind = 'remembering'").Operator;
        double[] result = new double[forward.Range.Dimension];

        double Call(double value)
        {
            forward.Apply([.. result.Select(_ => value)], result);
            return result[0];
        }

        Assert.Equal([1, 2, -3, -3, -3], new double[] { 1, 2, -3, 4, 5 }.Select(Call));
    }

    [Fact]
    public void A_random_problem_is_the_same_whenever_it_is_built()
    {
        var problems = new[] { Build("kind = 'drawn', unused = 1"), Build("kind = 'drawn', unused = 2") };

        Assert.Equal(problems[0].Truth, problems[1].Truth);
    }

    [Fact]
    public void A_child_builds_a_problem_again_that_it_had_to_drop()
    {
        var first = (LinearOperator)Build("kind = 'drawn', unused = 10").Operator;
        script.Read("problem = { kind = 'drawn', unused = { from = 11, to = 20, step = 1 } }" + Noise + "method.kind = 'cgls'");
        var result = new double[3];

        first.Apply([1, 2, 3], result);

        Assert.Equal([10, 20, 30], result);
    }

    [Theory]
    [InlineData(19, 13)]
    [InlineData(8, 4)]
    [InlineData(3, 16)]
    public void Pixels_move_between_the_two_orders(int rows, int columns)
    {
        var space = Space.Euclidean(rows * columns).AsImage(rows, columns);
        double[] byRows = [.. Enumerable.Range(0, rows * columns).Select(at => (double)at)];
        var byColumns = new double[byRows.Length];

        PixelOrder.ToColumns(space, byRows, byColumns);

        Assert.Equal(NumericArray.ByColumns(rows, columns, byRows), byColumns);
        Assert.Equal(byRows, PixelOrder.ToRows(space, byColumns));
    }

    private Problem Build(string problem)
    {
        var loaded = script.Read($"problem = {{ {problem} }}{Noise}method.kind = 'copy'");
        var settings = loaded.Study.JobAt(0).Settings;
        return loaded.Catalog.ProblemOf(settings).Build(settings, loaded.Inputs);
    }

    public sealed class Script() : Scripted("""
        from __future__ import annotations
        import os
        from typing import Literal, Optional
        import ahb
        import numpy as np
        import scipy.sparse
        from scipy.sparse.linalg import LinearOperator, aslinearoperator

        kept = np.random.default_rng(3)
        A = np.kron(np.eye(9) + np.eye(9, k=1) / 2, (np.eye(12) + np.eye(12, k=-1) + np.eye(12, k=-2) / 3)[:10]) / 3
        x = np.add.outer(np.arange(9) // 3, np.arange(12) // 5 * 2.0)
        for name, array in dict(A=A, x=x, flat=x.ravel(), y=(A @ x.ravel()).reshape(9, 10)).items():
            np.save(os.path.join(os.path.dirname(__file__), name), array)

        def scribbling(matrix):
            def product(v):
                result = matrix @ v
                v[:] = np.nan
                return result
            return product

        @ahb.problem
        def smear(form="dense", flaw=0.0):
            def wrapped(matrix, inner, outer):
                def by(m):
                    return lambda v: (m.astype(inner) @ v.astype(inner)).astype(outer)
                return LinearOperator(A.shape, by(matrix), by(matrix.T * (1 + flaw)))

            return ahb.Problem({
                "dense": A,
                "sparse": scipy.sparse.coo_matrix(A),
                "operator": wrapped(A, float, float) if flaw else aslinearoperator(A),
                "scribbling": LinearOperator(A.shape, scribbling(A), scribbling(A.T), dtype=float),
                "single": wrapped(A, np.float32, np.float32),
                "single inside": wrapped(A, np.float32, float),
            }[form], truth=x)

        @ahb.problem
        def cube(factor=3, dtype="float64"):
            slope = lambda x, h: (factor * x**2 * h).astype(dtype)
            return ahb.Problem(forward=lambda x: x.astype(dtype) ** 3, derivative=slope, adjoint=slope,
                               truth=[1.2, 0.9, 1.1], initial=np.ones(3), eta=0.1)

        @ahb.problem
        def typed(count: int, image: ahb.Array, matrix: ahb.Sparse, note: Optional[ahb.File] = None,
                  absent: ahb.Array | None = None, loose=1, cap: float = np.inf, mode: Literal["a", "b"] = "b",
                  on=True, function=len):
            assert (type(count), loose in (2, 2.5), type(loose) is int) == (int, True, loose == 2)
            assert (absent, cap, mode, on, function) == (None, np.inf, "b", True, len)
            assert np.array_equal(image, x) and np.array_equal(matrix.toarray(), A)
            assert (note.suffix, note.read_text()) == (".txt", "thirteen byte"), note.read_text()
            return ahb.Problem(matrix, truth=image)

        @ahb.problem
        def remembering():
            seen = []
            def first_negative(v):
                seen.extend([v.reshape(100, 100)[:].ravel()] if v[0] < 0 else [])
                return seen[0] if seen else v
            return ahb.Problem(LinearOperator((10000, 10000), first_negative, first_negative, dtype=float), truth=np.ones(10000))

        @ahb.problem
        def drawn(unused: int):
            truth = [kept.random(), np.random.random(), np.random.default_rng().random()]
            return ahb.Problem(aslinearoperator(unused * np.eye(3)), truth=truth)

        @ahb.method
        def copy(run, step=1.0):
            x = run.initial
            while True:
                yield x
                x = x - step / run.norm**2 * run.adjoint(run.forward(x) - run.data)
        """);
}
