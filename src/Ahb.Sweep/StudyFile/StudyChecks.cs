namespace Ahb.Sweep;

/// <summary>Checks the settings that are wrong only in combination.</summary>
internal sealed class StudyChecks(Catalog catalog, Inputs inputs, Faults faults, bool solvesHere)
{
    /// <summary>Expands a branch and checks as much of it as its earlier faults allow.</summary>
    public Branch BuildChecked(BranchDraft draft)
    {
        var branch = new Branch { Shared = draft.Shared.Build() };
        if (!draft.Shared.IsUndecided)
        {
            new ProblemChecks(catalog, inputs, faults, draft.Shared.Given, solvesHere).Check(branch);
        }

        CheckBox(branch.Shared, draft.Shared.Given);
        CheckRelativeNoise(branch.Shared, draft.Shared.Given);
        foreach (var method in draft.Methods)
        {
            branch.Methods.Add(method.Build());
            if (draft.Shared.Count > 0 && method.Count > 0)
            {
                CheckStep(Strictest(branch.Shared, branch.Methods[^1]), method.Given);
            }
        }

        return branch;
    }

    public void CheckBaseline(StudyDefinition definition, int line)
    {
        string[] names = [.. definition.Branches.SelectMany(branch => branch.Methods)
            .SelectMany(method => method.ValuesOf(Keys.Label).Concat(method.ValuesOf(Keys.Method)))
            .Select(value => value.Text).Distinct()];
        if (definition.Baseline != "" && names.Length > 0
            && !names.Contains(definition.Baseline, StringComparer.OrdinalIgnoreCase))
        {
            faults.Add(line, $"The baseline '{definition.Baseline}' is no kind or label of this study's methods. "
                + Spelling.Suggest(definition.Baseline, names));
        }
    }

    /// <summary>Equal jobs count once, under their first label, so a later label can be left without any.</summary>
    public void CheckLabels(Study study, List<GivenKeys> methods)
    {
        var kept = study.Cells.Select(cell => cell.Settings.Family).ToHashSet();
        foreach (var method in methods)
        {
            if (method.Axes.GetValueOrDefault(Keys.Label)?.Values is [{ Text: var label }] && !kept.Contains(label))
            {
                bool isBaseline = label.Equals(study.Definition.Baseline, StringComparison.OrdinalIgnoreCase);
                (isBaseline ? (Action<int, string>)faults.Add : faults.Warn)(method.LineOf(Keys.Label),
                    $"Every job of '{label}' is also one of an earlier method, so the label is not used. Move it up.");
            }
        }
    }

    // The corner of the grid with the lowest μ_max and the highest μ₀. If it passes, every cell does.
    private static Settings Strictest(Block shared, Block method) =>
        new([.. shared.AllAxes.Concat(method.AllAxes).Where(axis => axis.Values.Count > 0).Select(axis => KeyValuePair.Create(
            axis.Key, axis.Values.MaxBy(value => axis.Key == Keys.Tau ? -value.Number : value.Number)!))]);

    private void CheckBox(Block shared, GivenKeys given)
    {
        var lower = shared.ValuesOf(Keys.Lower).MaxBy(value => value.Number);
        var upper = shared.ValuesOf(Keys.Upper).MinBy(value => value.Number);
        if (lower is not null && upper is not null && lower.Number >= upper.Number)
        {
            faults.Add(given.LineOf(Keys.Lower),
                $"lower = {lower.Display} is not below upper = {upper.Display}. Swap them, or widen the box.");
        }
    }

    private void CheckRelativeNoise(Block shared, GivenKeys given)
    {
        if (shared.ValuesOf(Keys.RelativeNoise).FirstOrDefault(level => level.Number >= 1) is { } level)
        {
            faults.Warn(given.LineOf(Keys.RelativeNoise), $"relative = {level.Display} makes the noise at least as large as "
                + $"the data. For {level.Display}%, write {Numbers.Brief(level.Number / 100)}.");
        }
    }

    private void CheckStep(Settings settings, GivenKeys given)
    {
        var method = catalog.MethodOf(settings);
        var fraction = settings.Find(Keys.Mu0Fraction);
        if (settings.MaxStepFactor <= 0 && (fraction is not null || method.NeedsPositiveLimit))
        {
            double eta = settings.Number(Keys.Eta);
            faults.Add(given.LineOf(Keys.Method), $"With eta = {Numbers.Exact(eta)} and tau = "
                + $"{Numbers.Exact(settings.Number(Keys.Tau))} the theory allows no step for {method.Name}. Raise tau "
                + $"above (1 + eta)/(1 - eta) = {Numbers.Exact(Numbers.Round((1 + eta) / (1 - eta), 6))}, or lower eta.");
            return;
        }

        settings = settings.WithStepFactor();
        if (StepLimit.IsExceeded(settings) == true)
        {
            faults.Warn(given.LineOf(fraction is null ? Keys.Mu0 : Keys.Mu0Fraction),
                $"mu0 = {Numbers.Brief(settings.Number(Keys.Mu0))} is above mu_max = "
                + $"{Numbers.Brief(StepLimit.Of(settings)!.Value)}, the theory's limit for {method.Name} at tau = "
                + $"{Numbers.Exact(settings.Number(Keys.Tau))}. Such jobs run and may diverge; the column "
                + "above_limit marks them.");
        }
    }
}
