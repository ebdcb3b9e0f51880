using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Checks that a truth explains the measured data. If not, every error is the distance to the wrong thing.</summary>
internal static class TruthFit
{
    // A right truth misses the data by δ, and a stated δ is seldom off by more than this.
    private const double MostNoiseLevels = 3;

    // Files often hold five or six digits.
    private const double Rounding = 1e-4;

    public static (string Key, string Message)? Doubt(ProblemKind kind, Settings settings, Inputs inputs, Block shared)
    {
        if (settings.Find(Keys.Truth) is not { } truth || settings.Find(Keys.Data) is not { } file
            || Evaluate(kind, settings, inputs, shared) is not var (range, data, explained, delta))
        {
            return null;
        }

        double norm = range.Norm(data), misfit = range.Distance(explained, data);
        double allowed = Math.Max(MostNoiseLevels * delta, Rounding * norm);
        if (!(misfit > allowed))
        {
            return null;
        }

        string remedy = kind.IsLinearAt(settings, inputs) && FittingFactor(range, explained, data, allowed) is { } factor
            ? $"It fits when multiplied by {Numbers.Brief(factor)}, so give both in one unit."
            : "Check its unit and orientation, the problem's settings and the noise level, or remove truth.";
        return (Keys.Truth, $"The truth ({truth.Display}) does not fit the data ({file.Display}): |F(truth) - data| is "
            + $"{Numbers.Brief(misfit)}, and the noise level delta is {Numbers.Brief(delta)}. Errors against it may mean "
            + $"nothing. {remedy}");
    }

    // A short pilot errs on the high side, which only makes the check more lenient.
    private static double LargestLevel(Block shared, PreparedProblem prepared) =>
        shared.ValuesOf(Keys.AbsoluteNoise).Select(level => (double?)level.Number)
            .Concat(shared.ValuesOf(Keys.RelativeNoise).Select(level => (double?)level.Number * prepared.DataNorm)).Max()
        ?? NoiseLevels.Estimate(prepared.Problem, prepared.Data, Regularizer.Quadratic, mostSteps: 50, onStep: null).Delta;

    private static (Space Range, double[] Data, double[] Explained, double Delta)? Evaluate(
        ProblemKind kind, Settings settings, Inputs inputs, Block shared)
    {
        try
        {
            using var prepared = new PreparedProblem(kind, settings, inputs);
            return (prepared.Problem.Operator.Range, prepared.Data, prepared.Problem.ExactData(), LargestLevel(shared, prepared));
        }
        catch (Exception)
        {
            // The jobs report an operator that fails, and an operator need not be defined at a wrong truth.
            return null;
        }
    }

    private static double? FittingFactor(Space range, double[] explained, double[] data, double allowed)
    {
        double norm = range.Norm(explained);
        double[] unit = Array.ConvertAll(explained, value => value / norm);
        double along = range.Dot(unit, data);
        return range.Distance(Array.ConvertAll(unit, value => value * along), data) <= allowed ? along / norm : null;
    }
}
