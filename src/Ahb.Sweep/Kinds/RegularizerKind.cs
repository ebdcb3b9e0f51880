using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one regularizer is written in a study, and how it is built.</summary>
internal sealed record RegularizerKind(
    string Name, Action<BlockBuilder, ProblemDefaults> Declare, Func<Settings, Regularizer> Build)
{
    public const string Quadratic = "quadratic";

    public static IReadOnlyList<RegularizerKind> All { get; } =
    [
        new(Quadratic, (_, _) => { }, _ => Regularizer.Quadratic),
    ];

    public static RegularizerKind Named(string name) => All.First(kind => kind.Name == name);
}
