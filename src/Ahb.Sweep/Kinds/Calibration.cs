namespace Ahb.Sweep;

/// <summary>A problem's settings, with the values that the study leaves to be found from its data.</summary>
internal sealed record Calibration(Settings Settings)
{
    /// <summary>Why a value that was found is not certain, with its key.</summary>
    public (string Key, string Message)? Doubt { get; init; }
}
