namespace Ahb.Sweep;

/// <summary>The largest step factor that a method's theory covers.</summary>
public static class StepLimit
{
    /// <summary>Whether the settings go past it; null for a method without a step factor.</summary>
    public static bool? IsExceeded(Settings settings) =>
        settings.Find(Keys.Mu0) is { } mu0 ? mu0.Number > Of(settings) : null;

    /// <summary>μ_max, or the wider classical limit of a constant step on a linear problem.</summary>
    internal static double Of(Settings settings)
    {
        var classical = Catalog.BuiltIn.FindMethod(settings.Text(Keys.Method))?.Classical;

        // A report is made without the study's plugin, and η = 0 says the same of an operator.
        bool isLinear = Catalog.BuiltIn.FindProblem(settings.Text(Keys.Problem))?.IsLinear ?? settings.Number(Keys.Eta) == 0;
        bool applies = isLinear && settings.Find(Keys.Step)?.Text == "constant" && settings.Find(Keys.Kappa) is null;
        return applies && classical is not null ? classical.Limit : settings.MaxStepFactor;
    }
}
