namespace Ahb.Sweep;

/// <summary>The largest step that a method's theory covers. It is worked out when a study is read, and stored with it.</summary>
/// <param name="Sources">The settings that it depends on.</param>
/// <param name="Of">Its value, given those.</param>
internal sealed record TheoryLimit(string[] Sources, Func<Settings, Value> Of)
{
    /// <summary>Jin and Huang's limit, which depends on τ, η and κ.</summary>
    public static TheoryLimit MuMax { get; } = new([], _ => StepLimit.MuMax);

    /// <summary>The setting that it bounds.</summary>
    public string StepKey { get; init; } = Keys.Mu0;

    public static TheoryLimit UpTo(double limit) => new([], _ => limit);

    /// <summary>A limit that is itself too large.</summary>
    public static TheoryLimit Below(string[] sources, Func<Settings, double> limit) =>
        new(sources, settings => Math.BitDecrement(limit(settings)));
}
