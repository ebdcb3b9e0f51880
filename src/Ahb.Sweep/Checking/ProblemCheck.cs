using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>What 'ahb check' finds out about one problem of a study, as labelled lines.</summary>
public sealed class ProblemCheck
{
    private const double AdjointTolerance = 1e-6;
    private const double DerivativeTolerance = 1e-4;
    private const double SinglePrecisionAllowance = 100;
    private const int MostRanges = 12;

    private readonly List<(string Label, string Text)> _lines = [];

    private ProblemCheck(LoadedStudy loaded, Branch branch, Settings settings)
    {
        var shared = branch.Shared;
        var swept = shared.Axes.Where(axis => axis.Values.Count > 1 && PreparedProblem.DependsOn(axis.Key));
        string NameOf(string key) =>
            swept.Count(axis => Keys.NameOf(axis.Key) == Keys.NameOf(key)) > 1 ? key.Replace('.', '_') : Keys.NameOf(key);
        Title = settings.Text(Keys.Problem)
            + string.Concat(swept.Select(axis => $" {NameOf(axis.Key)}={settings.Find(axis.Key)!.Display}"));
        var kind = loaded.Catalog.ProblemOf(settings);
        try
        {
            using var prepared = new PreparedProblem(kind, settings, loaded.Inputs);
            Examine(prepared, kind.Remedies);
            if (kind is TomographyKind && ScanCenter.IsAuto(settings))
            {
                _lines.Add(("center", $"{prepared.Settings.Find(Keys.Center)!.Display}, found from the data; the middle "
                    + $"is {Numbers.Exact(ScanCenter.Middle(settings))}"));
            }

            _lines.AddRange(Passed && settings.IsMeasured ? NoiseCheck.Of(loaded, branch, prepared) : []);
        }
        catch (Exception error)
        {
            Passed = false;
            _lines.Add(("operator", $"FAILED: {error.Message}"));
        }

        var limits = shared.Combinations(key => key is Keys.Tau or Keys.Eta or Keys.Kappa or Keys.MuMax).Take(MostRanges);
        _lines.AddRange(limits.Select(limit => ("mu0", StepRange(limit))));
    }

    public string Title { get; }

    public bool Passed { get; private set; } = true;

    public IReadOnlyList<(string Label, string Text)> Lines => _lines;

    /// <summary>Checks each of the study's problems, one at a time.</summary>
    public static IEnumerable<ProblemCheck> Of(LoadedStudy loaded) => loaded.Study.Branches
        .SelectMany(branch => branch.Shared.Combinations(PreparedProblem.DependsOn), (branch, settings) =>
            (Branch: branch, Settings: settings))
        .DistinctBy(problem => (problem.Settings.Identity(PreparedProblem.DependsOn),
            problem.Branch.Shared.ValuesOf(Keys.Kappa).Count > 0,
            problem.Settings.IsMeasured ? problem.Branch.Shared.ValuesOf(Keys.Regularizer)[0] : null))
        .Select(problem => new ProblemCheck(loaded, problem.Branch, problem.Settings));

    private static string Size(Space space) =>
        Numbers.Count(space.Dimension) + (space.Columns > 1 ? $" ({space.Rows} x {space.Columns})" : "");

    private static string StepRange(Settings settings)
    {
        string given = string.Join(", ", settings.Entries.Where(entry => !Keys.IsTheory(entry.Key))
            .Select(entry => $"{Keys.NameOf(entry.Key)} = {entry.Value.Display}"));
        return settings.MaxStepFactor > 0
            ? $"the theory covers 0 < mu0 < {Numbers.Exact(Numbers.Round(settings.MaxStepFactor, 6))} for {given}"
            : $"the theory covers no step for {given}; raise tau";
    }

    private void Examine(PreparedProblem prepared, OperatorRemedies remedies)
    {
        var (problem, forward) = (prepared.Problem, prepared.Problem.Operator);
        bool isSingle = forward.Exactness.IsSinglePrecision;
        using var tests = new OperatorTests(problem);
        _lines.Add(("size", $"{Size(forward.Domain)} unknowns, {Size(forward.Range)} data values, "
            + $"{(forward is LinearOperator ? "linear" : "nonlinear")}{(isSingle ? ", single precision" : "")}"));
        double allowance = isSingle ? SinglePrecisionAllowance : 1;
        Judge("adjoint", tests.Adjoint(), allowance * AdjointTolerance, remedies.Adjoint);
        Judge("derivative", tests.Derivative(), allowance * DerivativeTolerance,
            forward is LinearOperator ? remedies.Linearity : remedies.Derivative);
        if (Passed)
        {
            double norm = forward.DerivativeBound(problem.Initial ?? new double[forward.Domain.Dimension]);
            _lines.Add(("norm", Numbers.Exact(Numbers.Round(norm, isSingle ? 5 : 10))
                + (forward is LinearOperator ? "" : " (the bound of the derivative at the start)")));
        }

        _lines.Add(("data norm", Numbers.Exact(Numbers.Round(prepared.DataNorm, 10))));
        if (prepared.Weights is { LeftOut: > 0 and var leftOut })
        {
            _lines.Add(("left out", $"{Numbers.Count(leftOut, "data value")}, missing or of weight 0"));
        }
    }

    private void Judge(string test, double mismatch, double tolerance, string remedy)
    {
        bool passed = mismatch <= tolerance;
        Passed &= passed;
        _lines.Add((test, passed
            ? $"passed, with a relative mismatch of {Numbers.Brief(mismatch)}"
            : $"FAILED, with a relative mismatch of {Numbers.Brief(mismatch)} where {Numbers.Brief(tolerance)} is "
                + $"allowed. {remedy}"));
    }
}
