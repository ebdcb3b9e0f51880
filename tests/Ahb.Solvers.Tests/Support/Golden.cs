using System.Globalization;

namespace Ahb.Solvers.Tests;

/// <summary>Compares runs on the integral equation with the NumPy reference's, under golden/.</summary>
internal static class Golden
{
    private static readonly Problem Problem = Fredholm.Create();

    public static void AssertMatches(Method method, string name, string beta = "")
    {
        double[] direction = [.. Lines("noise.txt").Select(Number)];
        string[][] runs = Rows("runs.csv", name, beta), steps = Rows("steps.csv", name, beta);
        Assert.Equal(2, runs.Length);
        foreach (string[] row in runs)
        {
            double delta = Number(row[0]);
            double[] data = Noise.Add(Problem.Operator.Range, Problem.ExactData(), direction, delta);
            Run run = Solver.Solve(Problem, data, delta, method);

            Expect.Ends(RunStatus.Converged, run);
            Assert.Equal(Number(row[3]), run.Iterations);
            Expect.Close(Number(row[4]), run.Residual, 1e-3);
            Expect.Close(Number(row[5]), run.Error, 1e-3);
            AssertSteps([.. steps.Where(step => step[0] == row[0])], run);
        }
    }

    private static void AssertSteps(string[][] steps, Run run)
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
                    Expect.Close(Number(text), value, 1e-7);
                }
            }
        }
    }

    private static string[][] Rows(string file, string name, string beta) =>
        [.. Lines(file).Select(line => line.Split(',')).Where(row => row[1] == name && row[2] == beta)];

    private static string[] Lines(string file) =>
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "golden", $"fredholm.{file}"));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
