namespace Ahb.Sweep;

/// <summary>What a kind of problem finds wrong with a study before it runs.</summary>
/// <param name="Causes">Each reason why the model would not fit, with the key to look at.</param>
internal sealed record Diagnosis(IReadOnlyList<(string Key, string Message)> Causes)
{
    /// <summary>A coarse solution, if the search gave one on its way.</summary>
    public double[]? RoughSolution { get; init; }
}
