namespace Ahb.Sweep;

/// <summary>The largest step factor that a method's theory covers. A study stores it as a number or one of two words.</summary>
public static class StepLimit
{
    /// <summary>μ_max, which depends on τ, η and κ.</summary>
    internal const string MuMax = "mu_max";

    /// <summary>The method states no limit.</summary>
    internal const string Unknown = "unknown";

    /// <summary>Whether the settings go past it; null for a method without a step factor or without a known limit.</summary>
    public static bool? IsExceeded(Settings settings) =>
        settings.Find(Keys.Mu0) is { } mu0 && Of(settings) is { } limit ? mu0.Number > limit : null;

    public static double? Of(Settings settings) => (settings.Find(Keys.StepLimit) ?? OfFormat1(settings)) switch
    {
        { HasNumber: true } limit => limit.Number,
        { Text: MuMax } => settings.MaxStepFactor,
        _ => null,
    };

    // Format 1 stored no limit, nor whether a plugin's problem is linear, for which η = 0 has to stand.
    private static Value OfFormat1(Settings settings)
    {
        string problem = settings.Text(Keys.Problem);
        bool isLinear = settings.Find(Keys.ProblemPlugin) is null ? problem != "elliptic" : settings.Number(Keys.Eta) == 0;
        bool classical = isLinear && settings.Find(Keys.Step)?.Text == "constant" && settings.Find(Keys.Kappa) is null;
        return settings.Text(Keys.Method) switch
        {
            _ when settings.Find(Keys.MethodPlugin) is not null || settings.Find(Keys.Mu0) is null => Unknown,
            "landweber" when classical => 2,
            "nesterov" or "nu" when classical => 1,
            _ => MuMax,
        };
    }
}
