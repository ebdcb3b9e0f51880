using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ahb.Solvers;

namespace Ahb.Benchmarks;

/// <summary>The time of each operator's kernels, beside the time that merely reading their data takes.</summary>
internal static class KernelTimes
{
    private const int Repeats = 41;

    public static IReadOnlyDictionary<string, Func<object>> All { get; } = new Dictionary<string, Func<object>>
    {
        ["tomography"] = () => Products(Tomography.CreateOperator(new ScanGeometry())),
        ["sparse_matrix"] = () => Products(MatrixWorkloads.ProjectorAsRows()),
        ["dense_matrix"] = () => Products(MatrixWorkloads.IntegralAsMatrix()),
        ["elliptic"] = Multigrid,
        ["tv_tomography"] = () => Denoising(Tomography.Create(new ScanGeometry()), kappa: 1, sweeps: 70),
        ["tv_elliptic"] = () => Denoising(Elliptic.Create(), kappa: 10, sweeps: 200),
    };

    private static object Products(LinearOperator matrix)
    {
        double[] x = Random(matrix.Domain.Dimension), y = new double[matrix.Range.Dimension], g = new double[x.Length];
        double[] seconds = Medians(() => matrix.Apply(x, y), () => matrix.ApplyAdjoint(y, g));
        double read = ReadSeconds(matrix.MemoryBytes);
        return new { Bytes = matrix.MemoryBytes, Forward = seconds[0], Adjoint = seconds[1], Read = read };
    }

    // Cells whose dual variable is at its bound cost more, so the input is the truth with a little noise, as in a run.
    private static object Denoising(Problem problem, double kappa, int sweeps)
    {
        MirrorMap map = Regularizer.TotalVariation(kappa, sweeps).CreateMap(problem.Operator.Domain);
        double[] truth = problem.Truth!, x = new double[truth.Length];
        double[] xi = [.. truth.Zip(Random(truth.Length), (value, noise) => (value + (0.01 * noise)) / kappa)];
        return new { Map = Medians(() => map.Apply(xi, x))[0] };
    }

    private static object Multigrid()
    {
        const int Cells = 128;
        var solver = new EllipticSolver(Cells);
        double[] c = Elliptic.Truth(Cells), source = Random(c.Length), solution = new double[c.Length];
        WarmStart start = solver.CreateWarmStart();
        double[] seconds = Medians(
            () => solver.SetCoefficient(c),
            start.Clear,
            () => solver.Solve(source, solution, start));
        double cycles = (double)solver.Cycles / Repeats;
        const int InSecondLevel = 512 << 10;
        double rate = InSecondLevel / ReadSeconds(InSecondLevel);
        return new { SetUp = seconds[0], SolveFromZero = seconds[2], Cycles = cycles, CacheBytesPerSecond = rate };
    }

    private static double ReadSeconds(long bytes)
    {
        var values = new double[bytes / sizeof(double)];
        Array.Fill(values, 1);
        return Medians(() => values[0] = Read(values))[0];
    }

    // Four streams at once keep more loads in flight than one does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Read(ReadOnlySpan<double> values)
    {
        Vector512<double> a = default, b = default, c = default, d = default;
        for (int quarter = values.Length / 32 * Lanes.Count, i = 0; i < quarter; i += Lanes.Count)
        {
            a += values.Block(i);
            b += values.Block(i + quarter);
            c += values.Block(i + 2 * quarter);
            d += values.Block(i + 3 * quarter);
        }

        return (a + b + c + d).Total();
    }

    /// <summary>The median seconds of actions that take turns, as they do in a run.</summary>
    private static double[] Medians(params Action[] actions)
    {
        double[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => Array.ConvertAll(actions, Seconds))];
        return [.. actions.Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(Repeats / 2))];
    }

    private static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }

    private static double[] Random(int length) => Noise.Direction(NoiseModel.Gaussian, length, 0, 0);
}
