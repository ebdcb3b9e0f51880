using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The lines of 'ahb check' on measured data: their noise level, and whether the model fits them.</summary>
internal static class NoiseCheck
{
    public static IEnumerable<(string Label, string Text)> Of(LoadedStudy loaded, Branch branch, PreparedProblem prepared)
    {
        // One regularizer stands for all that the branch sweeps.
        var settings = branch.Shared.Combinations(_ => true).First();
        var regularizer = loaded.Catalog.RegularizerOf(settings).Build(settings);
        var level = NoiseLevels.Estimate(prepared.Problem, prepared.Data, regularizer, NoiseEstimator.UsualMostSteps, null);
        string kappa = settings.Find(Keys.Kappa) is { } value ? $", kappa = {value.Display}" : "";
        yield return ("noise", $"estimated as {level.InWords} ({settings.Text(Keys.Regularizer)}{kappa})"
            + (level.IsSettled ? "" : $". {EstimatedLevel.NotSettled}"));

        string cause =
            branch.IsDiagnosed ? "The warning on the study names the likely cause." : EstimatedLevel.WhatToCheck(settings);
        yield return ("fit", level.Misfit is { } misfit
            ? $"The model does not fit the data: {misfit}. {cause}"
            : $"neighbouring residuals have a correlation of {Numbers.Brief(level.ResidualCorrelation)}"
                + (branch.IsDiagnosed ? "; but mind the warning on the study" : ""));
    }
}
