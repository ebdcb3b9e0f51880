namespace Ahb.Sweep;

/// <summary>What 'ahb tune' has asked for and decided so far.</summary>
public sealed partial class Race
{
    /// <summary>The confirmation of the pick that stands, once one has begun.</summary>
    public Confirmation? Standing => Confirmations.LastOrDefault() is { HasFailed: false } last ? last : null;

    public bool HasRejected(Choice choice) => Confirmations.Any(tried => tried.HasFailed && tried.Choice == choice.Index);
}
