using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Each method defaults to the step of its own theory, which a reader of a comparison has to know.</summary>
internal static class StepNote
{
    /// <summary>Null unless the steps that no label shows differ between the methods.</summary>
    public static string? Of(Analysis analysis)
    {
        // A τ that is tied to the noise level makes the step move with it.
        bool followsNoise = analysis.Naming.Followers.Any(tie => Keys.TableOf(tie.Value) == "noise");
        var byNoise = followsNoise ? analysis.MainCell?.Settings : null;
        string where = (byNoise is null ? "" : $", at {Words.Noise(analysis.Naming.Level(byNoise))}")
            + (analysis.MainScenario == "" ? "" : $", with {analysis.MainScenario}");
        var byStep = analysis.Cells
            .Where(cell => byNoise is null || cell.Settings.NoiseLevel.Equals(byNoise.NoiseLevel))
            .Where(cell => cell.Scenario == analysis.MainScenario && cell.Settings.Find(Keys.Mu0) is not null)
            .GroupBy(cell => cell.Family, cell => cell.Settings.Number(Keys.Mu0))
            .Where(steps => !steps.Distinct().Skip(1).Any())
            .ToLookup(steps => Numbers.Brief(steps.First()), steps => steps.Key);
        var stepOf = byStep.SelectMany(step => step, (step, family) => (family, step.Key)).ToDictionary();
        bool holdsEverywhere = analysis.Cells.All(cell => !stepOf.TryGetValue(cell.Family, out string? step)
            || (cell.Settings.Find(Keys.Mu0) is { } mu0 && Numbers.Brief(mu0.Number) == step));
        return byStep.Count < 2 ? null
            : $"The step factor μ₀ is {string.Join("; ", byStep.Select(step => $"{step.Key} for {Words.List([.. step])}"))}"
                + (holdsEverywhere ? "." : $"{where}.");
    }
}
