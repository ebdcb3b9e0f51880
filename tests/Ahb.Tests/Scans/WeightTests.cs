using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class WeightTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Weights_give_the_runs_of_the_system_whose_rows_are_scaled_by_their_roots()
    {
        const string Rest = """
            noise.relative = 0.02
            method.kind = ["landweber", "nesterov", "nu", "cgls", "ahb", "ahb-joint", "newton-cg"]
            """;
        int[] kept = [.. Enumerable.Range(0, 12).Where(row => Weight(row) > 0)];
        _bench.Write("A.txt", 12, 6, Entry);
        _bench.Write("y.txt", 12, 1, (row, _) => Weight(row) > 0 ? Datum(row) : double.NaN);
        _bench.Write("w.txt", 12, 1, (row, _) => Weight(row));
        _bench.Write("B.txt", kept.Length, 6, (row, column) => Math.Sqrt(Weight(kept[row])) * Entry(kept[row], column));
        _bench.Write("z.txt", kept.Length, 1, (row, _) => Math.Sqrt(Weight(kept[row])) * Datum(kept[row]));

        var weighted = _bench.Run("problem = { kind = 'matrix', file = 'A.txt' }\ndata = { file = 'y.txt', weights = 'w.txt' }\n"
            + Rest);
        var scaled = _bench.Run("problem = { kind = 'matrix', file = 'B.txt' }\ndata.file = 'z.txt'\n" + Rest);

        Assert.All(weighted, (run, at) =>
        {
            Assert.Equal((JobStatus.Converged, scaled[at].Iterations), (run.Status, run.Iterations));
            Assert.Equal(scaled[at].Residual, run.Residual, 1e-9);
            Assert.Equal(scaled[at].Delta, run.Delta, 1e-12);
        });

        static double Entry(int row, int column) => 1 / (1 + Math.Abs(row - (2.0 * column)));
        static double Datum(int row) => Enumerable.Range(0, 6).Sum(column => Entry(row, column) * (1 + (column % 3)));
    }

    [Fact]
    public void Sirt_without_some_rays_is_sirt_on_the_others()
    {
        const string Rest = "noise.relative = 0.05\nmethod.kind = 'sirt'\nregularizer.kind = 'nonnegative'\n";
        const string Scan = "problem = { kind = 'tomography', geometry = 'parallel', size = 12, views = 10, rays = ";
        _bench.Write("w.txt", 12, 1, (ray, _) => ray is 0 or 11 ? 0 : 1);

        var masked = _bench.Run(Rest + Scan + "12 }\ndata.weights = 'w.txt'").Single();

        var narrow = _bench.Run(Rest + Scan + "10 }").Single();
        masked.Gave(narrow.Iterations, narrow.Residual, narrow.Error!.Value, 1e-10);
    }

    [Theory]
    [InlineData("kind = 'fredholm', nodes = 49")]
    [InlineData("kind = 'elliptic', cells = 8")]
    [InlineData("kind = 'blur', width = 1, shape = [7, 7]")]
    [InlineData("kind = 'tomography', size = 6, views = 7, rays = 7")]
    public void Weights_multiply_a_problems_own_and_keep_its_adjoint(string problem)
    {
        _bench.Write("w.txt", 49, 1, (row, _) => Weight(row));
        string plain = $"problem = {{ {problem} }}\nnoise.relative = 0.01\nmethod.kind = 'ahb'\n";
        string weighted = plain + "data.weights = 'w.txt'";

        var (before, after) = (_bench.Prepare(plain), _bench.Prepare(weighted));

        double[] scaled = [.. before.Data.Select((value, at) => Math.Sqrt(Weight(at)) * value)];
        Assert.Equal(1, after.DataNorm / before.Problem.Operator.Range.Norm(scaled), 1e-12);
        Assert.Equal(before.Problem.Operator is LinearOperator, after.Problem.Operator is LinearOperator);
        Assert.True(ProblemCheck.Of(_bench.Load(weighted)).Single().Passed);
    }

    [Fact]
    public void Weights_of_four_double_the_bound_of_a_nonlinear_problem()
    {
        _bench.Write("w.txt", 49, 1, (_, _) => 4);
        const string Plain = "problem = { kind = 'elliptic', cells = 8 }\nnoise.relative = 0.01\nmethod.kind = 'ahb'\n";
        double Bound(string study) => _bench.Prepare(study).Problem.Operator.DerivativeBound(new double[49]);

        Assert.Equal(2, Bound(Plain + "data.weights = 'w.txt'") / Bound(Plain), 1e-8);
    }

    [Fact]
    public void Simulated_noise_is_smaller_where_the_weight_is_larger()
    {
        _bench.Write("w.txt", 3000, 1, (row, _) => row % 3 * (row % 3));
        const string Study =
            "problem = { kind = 'fredholm', nodes = 3000 }\nnoise.absolute = 1\nmethod.kind = 'ahb'\ndata.weights = 'w.txt'";
        using var prepared = _bench.Prepare(Study);

        double[] noisy = prepared.NoisyData(_bench.Load(Study).Study.SettingsAt(0), repetition: 1, delta: 0.5);

        double Size(int rest) =>
            Math.Sqrt(noisy.Zip(prepared.Data, (a, b) => a - b).Where((_, at) => at % 3 == rest).Sum(e => e * e));
        Assert.Equal(0.5, prepared.Problem.Operator.Range.Distance(noisy, prepared.Data), 1e-12);
        Assert.Equal(0, Size(0));
        Assert.Equal(2, Size(1) / Size(2), 0.2);
    }

    private static double Weight(int row) => row % 4 * 1.5;
}
