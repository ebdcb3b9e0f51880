namespace Ahb.Sweep;

/// <summary>Leaves each method out where it does not apply, and refuses one that applies nowhere.</summary>
internal sealed class Applicability(Catalog catalog, Inputs inputs, Faults faults)
{
    private readonly List<Omission> _omissions = [];
    private readonly HashSet<(GivenKeys Table, MethodKind Kind)> _applied = [];

    /// <summary>
    /// The branch with the methods that apply to it. If those differ between its problems, each problem becomes a branch.
    /// </summary>
    /// <param name="branch">A branch without methods.</param>
    /// <param name="methods">All the study's methods, declared for that branch.</param>
    /// <param name="isSound">Whether its problems passed their checks. If not, nothing can be asked of them.</param>
    public IEnumerable<(Branch Branch, List<MethodBlock> Methods)> Split(Branch branch, List<MethodBlock> methods, bool isSound)
    {
        if (!isSound)
        {
            _applied.UnionWith(methods.Where(method => KindOf(method) is not null)
                .Select(method => (method.Given, KindOf(method)!)));
            return [(branch, methods)];
        }

        var problems = branch.Shared.Combinations(PreparedProblem.DependsOn)
            .Select(problem => (Settings: problem, Methods: methods.FindAll(method => Applies(method, branch.Shared, problem))))
            .ToList();
        return problems.TrueForAll(problem => problem.Methods.SequenceEqual(problems[0].Methods))
            ? problems.Take(1).Where(problem => problem.Methods.Count > 0).Select(problem => (branch, problem.Methods))
            : problems.Where(problem => problem.Methods.Count > 0)
                .Select(problem => (Narrowed(branch, problem.Settings), problem.Methods));
    }

    /// <summary>Notes the faults and warnings, and returns the latter for the report.</summary>
    public List<string> Report()
    {
        var notices = new List<string>();
        foreach (var omission in _omissions.DistinctBy(omission => (omission.Table, omission.Kind, omission.Misfit)))
        {
            var (line, name, misfit) = (omission.Table.LineOf(Keys.Method), omission.Kind.Name, omission.Misfit);
            if (_applied.Contains((omission.Table, omission.Kind)))
            {
                notices.Add($"{name} is left out where it does not apply: it needs {misfit.Need}.");
                faults.Warn(line, notices[^1]);
            }
            else
            {
                faults.Add(line, $"{name} needs {misfit.Need}. {RemedyFor(omission)}.");
            }
        }

        return [.. notices.Distinct()];
    }

    private static Branch Narrowed(Branch branch, Settings problem)
    {
        var part = branch.Clone();
        foreach (var axis in part.Shared.Axes.Where(axis => PreparedProblem.DependsOn(axis.Key)))
        {
            axis.Values.Clear();
            axis.Values.Add(problem.Find(axis.Key)!);
        }

        return part;
    }

    private string RemedyFor(Omission omission)
    {
        var others = catalog.Visible<MethodKind>().Where(kind => omission.Target.MisfitOf(kind) is null);
        string names = string.Join(", ", others.Select(kind => kind.Name));
        return omission.Misfit.Remedy is { } remedy ? remedy + (names == "" ? "" : $", or use one of {names}")
            : names == "" ? "Use another method"
            : $"Instead, use one of {names}";
    }

    private MethodKind? KindOf(MethodBlock method) =>
        method.Block.ValuesOf(Keys.Method) is [var name] ? catalog.Named<MethodKind>(name.Text) : null;

    private bool Applies(MethodBlock method, Block shared, Settings problem)
    {
        if (KindOf(method) is not { } kind)
        {
            return true;
        }

        var target = new MethodTarget(catalog.ProblemOf(problem), problem, inputs, shared.ValuesOf(Keys.Regularizer)[0].Text);
        if (target.MisfitOf(kind) is { } misfit)
        {
            _omissions.Add(new(method.Given, kind, target, misfit));
            return false;
        }

        _applied.Add((method.Given, kind));
        return true;
    }

    private sealed record Omission(GivenKeys Table, MethodKind Kind, MethodTarget Target, Misfit Misfit);
}

/// <summary>One method's axes, with the [[method]] that they come from.</summary>
internal sealed record MethodBlock(Block Block, GivenKeys Given);
