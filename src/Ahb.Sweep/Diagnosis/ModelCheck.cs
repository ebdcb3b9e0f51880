namespace Ahb.Sweep;

/// <summary>Looks, before any job runs, for reasons why a branch's problems would not fit their data.</summary>
internal sealed class ModelCheck(Inputs inputs, GivenKeys given)
{
    // Each takes up to a second, and a sweep over many problems mostly repeats one mistake.
    private const int MostProblems = 8;

    private int _checked;

    public IReadOnlyList<(string Key, string Message)> CausesIn(
        Block shared, ProblemKind kind, Settings settings, CorrectedData data, bool canBuild)
    {
        if (++_checked > MostProblems)
        {
            return [];
        }

        var diagnosis = kind.Diagnose(settings, inputs, data, given);
        if (diagnosis.Causes.Count > 0 || !KappaScale.AppliesTo(shared))
        {
            return diagnosis.Causes;
        }

        double[]? solution = inputs.Of(settings, Keys.Truth)?.ToColumnMajor() ?? diagnosis.RoughSolution
            ?? (settings.IsMeasured ? null : kind.Truth(settings)?.Values.ToArray())
            ?? (canBuild ? KappaScale.RoughSolution(kind, settings, inputs) : null);
        return KappaScale.Doubt(shared, solution) is { } doubt ? [doubt] : [];
    }
}
