using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>TV's κ has the unit of the solution. Far above its values a run crawls, and far below them TV does nothing.</summary>
internal static class KappaScale
{
    // Jin and Huang's elliptic problem has 10.
    private const double LargestRatio = 15;
    private const double SmallestRatio = 0.02;

    public static bool AppliesTo(Block shared) => shared.ValuesOf(Keys.Regularizer) is [{ Text: "tv" }];

    /// <summary>Null if any of the study's values of κ suits the solution, or if nothing is known of that.</summary>
    public static (string Key, string Message)? Doubt(Block shared, double[]? solution)
    {
        double scale = solution is null ? 0 : solution.Max() - solution.Min();
        double[] kappas = [.. shared.ValuesOf(Keys.Kappa).Select(kappa => kappa.Number)];
        if (!double.IsNormal(scale) || kappas.Length == 0
            || (kappas.Min() <= LargestRatio * scale && kappas.Max() >= SmallestRatio * scale))
        {
            return null;
        }

        bool isLarge = kappas.Min() > scale;
        double nearest = isLarge ? kappas.Min() : kappas.Max();
        return (Keys.Kappa, $"kappa = {Numbers.Exact(nearest)} is far {(isLarge ? "above" : "below")} "
            + $"the scale of the solution, whose values span about {Numbers.Brief(Numbers.Round(scale, 2))}, so "
            + $"{(isLarge ? "the runs will be slow or never converge" : "TV will have almost no effect")}. kappa has the "
            + $"solution's unit. Under [regularizer], write kappa = {Numbers.Exact(Numbers.Round(scale, 1))}.");
    }

    /// <summary>The truth, or else a few steps toward the data. Null if neither can be had.</summary>
    public static double[]? RoughSolution(ProblemKind kind, Settings settings, Inputs inputs)
    {
        try
        {
            using var prepared = new PreparedProblem(kind, settings, inputs);
            var brief = new SolveOptions { Stop = new() { MaxIterations = 8 }, HistoryLength = 0 };
            return prepared.Problem.Truth ?? (prepared.Problem.Operator is LinearOperator
                ? Solver.Solve(prepared.Problem, prepared.Data, 0.05 * prepared.DataNorm, Method.Cgls(), brief) is
                { Status: RunStatus.Converged, Solution: var solution } ? solution : null
                : null);
        }
        catch (Exception)
        {
            // The jobs report an operator that fails.
            return null;
        }
    }
}
