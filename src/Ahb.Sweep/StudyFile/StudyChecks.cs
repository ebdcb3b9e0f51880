namespace Ahb.Sweep;

/// <summary>Checks the settings that are wrong only in combination.</summary>
internal sealed class StudyChecks(Catalog catalog, Inputs inputs, Faults faults, bool solvesHere)
{
    /// <summary>Expands the branches, and checks as much of them as their earlier faults allow.</summary>
    public void AddBranches(StudyDefinition definition, List<BranchDraft> drafts)
    {
        var applicability = new Applicability(catalog, inputs, faults);
        var branches = drafts.ConvertAll(draft => new Branch { Shared = draft.Shared.Build() });
        bool[] areSound = CheckProblems(drafts, branches);
        foreach (var (draft, branch, isSound) in drafts.Zip(branches, areSound))
        {
            CompleteShared(draft.Shared, branch, isSound);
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

    /// <summary>A choice has one cell in a situation, so what only tied settings tell apart would be lost.</summary>
    public void CheckChoices(Study study, TomlNode? together)
    {
        if (study.Ties.SituationKeys.FirstOrDefault(key => Keys.TableOf(key) == "method") is { } key
            && study.Grid.Choices.SelectMany(choice => choice.Cells, (_, at) => at.Cell).Distinct().Count() < study.CellCount)
        {
            faults.Add(together!.Line, $"together ties {key} to the situation, but one method gets two values of it in one "
                + "situation. Write a [[method]] for each, and give each a label of its own.");
        }
    }

    /// <summary>
    /// Whether all the problems of each branch pass their checks. Those may solve, so rows of a group that have the same
    /// problems are checked as one.
    /// </summary>
    private bool[] CheckProblems(List<BranchDraft> drafts, List<Branch> branches)
    {
        static string ProblemsOf(Branch branch) => string.Join('\n', branch.Shared.Axes
            .Where(axis => PreparedProblem.DependsOn(axis.Key) || axis.Key is Keys.Direction or Keys.Regularizer)
            .Select(axis => $"{axis.Key}={string.Join('\0', axis.Values.Select(value => value.Identity))}"));
        bool[] areSound = new bool[branches.Count];
        var decided = branches.Index().Where(at => !drafts[at.Index].Shared.IsUndecided);
        foreach (var alike in decided.GroupBy(at => ProblemsOf(at.Item)))
        {
            var all = new Branch { Shared = new() { Axes = { Block.Merged(alike.SelectMany(at => at.Item.Shared.Axes)) } } };
            all.Shared.Derived.AddRange(alike.First().Item.Shared.Derived.Where(rule => PreparedProblem.DependsOn(rule.Key)));
            bool isSound = new ProblemChecks(catalog, inputs, faults, drafts[0].Shared.Given, solvesHere).Check(all);
            foreach (var (index, branch) in alike)
            {
                (areSound[index], branch.IsDiagnosed) = (isSound, all.IsDiagnosed);
                branch.Doubts.AddRange(all.Doubts);
            }
        }

        return areSound;
    }

    private void CompleteShared(BlockBuilder shared, Branch branch, bool isSound)
    {
        if (isSound)
        {
            branch.Shared.StoreProblemDefaults(settings => catalog.ProblemOf(settings).Complete(settings));
        }

        faults.Passes(shared.Given, () => catalog.Named<RegularizerKind>(shared.Chosen(Keys.Regularizer))?.Check(branch.Shared));
        CheckRelativeNoise(branch.Shared, shared.Given);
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
