namespace Ahb.Sweep;

/// <summary>Reads the largest step that a job's method has a theory for, as its study stores it.</summary>
public static class StepLimit
{
    /// <summary>Stands for the stored μ_max in place of a number.</summary>
    internal const string MuMax = "mu_max";

    /// <summary>The setting that the limit bounds.</summary>
    public static string KeyOf(Settings settings) => settings.Find(Keys.StepKey)?.Text ?? Keys.Mu0;

    /// <summary>Whether the settings go past it; null for a method without a step or without a known limit.</summary>
    public static bool? IsExceeded(Settings settings) =>
        Of(settings) is { } limit && settings.Find(KeyOf(settings)) is { } step ? step.Number > limit : null;

    public static double? Of(Settings settings) => settings.Find(Keys.StepLimit) switch
    {
        { HasNumber: true } limit => limit.Number,
        { Text: MuMax } => settings.MaxStepFactor,
        _ => null,
    };
}
