namespace Ahb.Reports;

/// <summary>Says which axis matters most.</summary>
internal static class Robustness
{
    public static IEnumerable<Finding> Of(Analysis analysis, IReadOnlyList<AxisEffect> effects) =>
        StrongestAxis(analysis.Naming, effects) is { } finding ? [finding] : [];

    private static Finding? StrongestAxis(Naming naming, IReadOnlyList<AxisEffect> effects)
    {
        var axes = effects.GroupBy(effect => effect.Family).MaxBy(family => family.Count());
        if (axes is null || axes.Count() < 2)
        {
            return null;
        }

        var (speed, error) = (axes.MaxBy(axis => axis.Iterations)!, axes.MaxBy(axis => axis.Error)!);
        var convergence = axes.MaxBy(axis => axis.DecidesConvergence)!;
        string?[] parts =
        [
            speed.Iterations > 1
                ? $"{naming.OfAxis(speed.Key)} changes the iterations most ({Words.Factor(speed.Iterations.Value)})"
                : null,
            error.Error > 1 ? $"{naming.OfAxis(error.Key)} changes the error most ({Words.Factor(error.Error.Value)})" : null,
            convergence.DecidesConvergence > 0
                ? $"{naming.OfAxis(convergence.Key)} most often decides whether it converges"
                : null,
        ];
        return parts.OfType<string>().ToList() is { Count: > 0 } said
            ? new("What matters most", $"For {axes.Key}, {Words.List(said)}.")
            : null;
    }
}
