namespace Ahb.Sweep;

/// <summary>Checks the settings that are wrong only in combination.</summary>
internal sealed class StudyChecks(Catalog catalog, Inputs inputs, Faults faults, bool solvesHere)
{
    /// <summary>Expands the branches, and checks as much of them as their earlier faults allow.</summary>
    public void AddBranches(StudyDefinition definition, List<BranchDraft> drafts)
    {
        var applicability = new Applicability(catalog, inputs, faults);
        foreach (var draft in drafts)
        {
            var (branch, isSound) = BuildShared(draft.Shared);
            var methods = draft.Methods.ConvertAll(method => new MethodBlock(method.Build(), method.Given));
            foreach (var (part, applying) in applicability.Split(branch, methods, isSound))
            {
                foreach (var method in applying.Where(method => part.Shared.Count > 0 && method.Block.Count > 0))
                {
                    new StepCheck(catalog, faults, method.Given).Check(part.Shared, method.Block);
                    NoteDoubt(definition, part.Shared, method);
                }

                part.Methods.AddRange(applying.Select(method => method.Block));
                definition.Branches.Add(part);
            }
        }

        definition.Notices.AddRange(applicability.Report());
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

    /// <summary>A branch without its methods, and whether all its problems passed their checks.</summary>
    private (Branch Branch, bool IsSound) BuildShared(BlockBuilder shared)
    {
        var branch = new Branch { Shared = shared.Build() };
        bool isSound = !shared.IsUndecided && new ProblemChecks(catalog, inputs, faults, shared.Given, solvesHere).Check(branch);
        if (isSound)
        {
            branch.Shared.StoreProblemDefaults(settings => catalog.ProblemOf(settings).Complete(settings));
        }

        faults.Passes(shared.Given, () => catalog.Named<RegularizerKind>(shared.Chosen(Keys.Regularizer))?.Check(branch.Shared));
        CheckRelativeNoise(branch.Shared, shared.Given);
        return (branch, isSound);
    }

    private void NoteDoubt(StudyDefinition definition, Block shared, MethodBlock method)
    {
        var kind = catalog.Named<MethodKind>(method.Block.ValuesOf(Keys.Method)[0].Text);
        if (kind?.Doubt(shared, method.Block) is var (key, message) && !definition.Notices.Contains(message))
        {
            faults.Warn(method.Given.LineOf(key), message);
            definition.Notices.Add(message);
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
}
