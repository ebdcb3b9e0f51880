using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Finds the likely reason why a scan's geometry does not fit its data, by trying the common mistakes in turn.</summary>
internal static class ScanDiagnosis
{
    // A correction must cut the misfit to this share of it. Wrong ones, and those that change nothing, stay near 1.
    private const double ClearlyBetter = 0.7;

    // The coarse scan cannot do better than about this.
    private const double GoodFit = 0.015;

    public static Diagnosis Of(ScanGeometry geometry, CorrectedData data, Settings settings, GivenKeys given)
    {
        double[] values = data.Values ?? [];
        var scan = new MeasuredScan(geometry.WithDefaults(), values, data.Weights?.Factors ?? Array.ConvertAll(values, _ => 1.0));
        var mistakes = new ScanMistakes(scan, settings, given);
        if (data.Values is null)
        {
            return new([.. mistakes.OfSettings().Select(mistake => (mistake.Key, mistake.Message))]);
        }

        var fit = scan.Fit();
        var tried = mistakes.OfSettings().Concat(fit.Misfit > GoodFit ? mistakes.OfData() : []).Append(mistakes.Centre())
            .OfType<ScanMistake>()
            .Select(mistake => (Mistake: mistake, Misfit: mistake.Corrected.Fit().Misfit * mistake.MisfitScale)).ToList();
        var best = tried.Where(trial => trial.Misfit < ClearlyBetter * fit.Misfit).OrderBy(trial => trial.Misfit).Take(1);
        var found = tried.Where(trial => trial.Mistake.IsLikely && fit.Misfit > ClearlyBetter * trial.Misfit)
            .Union(best).ToList();

        // The coarse scan hardly sees a shift of a few rays, and any other mistake would mislead the search for the centre.
        found = found.Count > 0 ? found : tried.FindAll(trial => trial.Misfit < trial.Mistake.LastResortBelow * fit.Misfit);
        return new([.. found.Select(trial => (trial.Mistake.Key, Describe(trial.Mistake, fit.Misfit, trial.Misfit)))])
        {
            RoughSolution = fit.Image,
        };
    }

    private static string Describe(ScanMistake mistake, double misfit, double corrected) => corrected < ClearlyBetter * misfit
        ? $"The model does not fit the data. {mistake.Message} In a quick trial, that cut the misfit from "
            + $"{Numbers.Brief(Numbers.Round(misfit, 2))} of the data's norm to {Numbers.Brief(Numbers.Round(corrected, 2))}."
        : mistake.Message;
}
