namespace Ahb.Sweep;

/// <summary>One key of the study file: what it accepts, what it means, and its value if the study leaves it out.</summary>
/// <param name="Key">Its full name, such as "method.beta". Stored studies and job ids contain it, so it never changes.</param>
/// <param name="Rule">What it accepts.</param>
/// <param name="Help">What it means, for 'ahb list'.</param>
internal sealed record KeySpec(string Key, ValueRule Rule, string Help)
{
    /// <summary>Null if the key is left out of a job that does not state it.</summary>
    public Value? Default { get; init; }

    /// <summary>
    /// In place of <see cref="Default"/>, for a key that was added to a released kind. A job has the key only if the study
    /// states it, and has the same id with this value as without it.
    /// </summary>
    public Value? Implied { get; init; }

    /// <summary>In place of <see cref="Default"/>, for one that each problem chooses.</summary>
    public Func<ProblemDefaults, Value>? DefaultByProblem { get; init; }

    /// <summary>In words, a default that its kind works out from other settings.</summary>
    public string? DefaultInWords { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>The key whose value decides whether this one applies, if that is not its table's kind.</summary>
    public string? DecidedBy { get; init; }

    public static implicit operator string(KeySpec spec) => spec.Key;
}
