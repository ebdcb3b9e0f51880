using System.Globalization;

namespace Ahb.Solvers.Tests;

/// <summary>Compares runs with the NumPy reference's in one of the studies under golden/.</summary>
internal sealed class Golden(string study, Problem problem, SolveOptions? options = null)
{
    private static readonly Golden Integral = new("fredholm", Fredholm.Create()) { Levels = 2 };

    public int Levels { get; init; } = 1;

    /// <summary>The δ of a noise level of 1.</summary>
    public double NoiseUnit { get; init; } = 1;

    public double StepTolerance { get; init; } = 1e-7;

    public static void AssertMatches(Method method, string name, string beta = "") =>
        Integral.AssertRuns(method, name, beta);

    /// <summary>Compares the first steps, and the end of a run unless rounding is known to move it.</summary>
    public void AssertRuns(Method method, string name, string beta, bool endIsStable = true)
    {
        string[][] runs = Rows("runs.csv", name, beta), steps = Rows("steps.csv", name, beta);
        Assert.Equal(Levels, runs.Length);
        foreach (string[] row in runs)
        {
            Run run = Solve(method, Number(row[0]));

            Expect.Ends(RunStatus.Converged, run);
            Expect.Close(Number(row[3]), run.Iterations, endIsStable ? 0 : 0.05);
            Expect.Close(Number(row[4]), run.Residual, endIsStable ? 1e-3 : 0.05);
            Expect.Close(Number(row[5]), run.Error, endIsStable ? 1e-3 : 0.05);
            AssertSteps([.. steps.Where(step => step[0] == row[0])], run);
        }
    }

    /// <summary>A run with the study's direction of noise.</summary>
    public Run Solve(Method method, double level)
    {
        double[] direction = [.. Lines("noise.txt").Select(Number)];
        double delta = level * NoiseUnit;
        return problem.Solve(Noise.Add(problem.Operator.Range, problem.ExactData(), direction, delta), delta, method, options);
    }

    private void AssertSteps(string[][] steps, Run run)
    {
        Assert.NotEmpty(steps);
        foreach ((string[] step, HistoryPoint point) in steps.Zip(run.History))
        {
            double?[] actual = [point.Iteration, point.Residual, point.Error, point.Alpha, point.Beta];
            foreach ((string text, double? value) in step[3..].Zip(actual))
            {
                if (text.Length == 0)
                {
                    Assert.Null(value);
                }
                else
                {
                    Expect.Close(Number(text), value, StepTolerance);
                }
            }
        }
    }

    private string[][] Rows(string file, string name, string beta) =>
        [.. Lines(file).Select(line => line.Split(',')).Where(row => row[1] == name && row[2] == beta)];

    private string[] Lines(string file) =>
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "golden", $"{study}.{file}"));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
