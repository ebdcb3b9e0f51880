namespace Ahb.Sweep;

/// <summary>Adds to a study of store format 1 what that format left unsaid. It states that release, and never changes.</summary>
internal static class Format1Study
{
    public static IReadOnlyList<Branch> Upgrade(StudyDefinition definition)
    {
        var text = TomlNode.Parse(definition.Text, new Faults(""))?.Table ?? [];
        Branch[] branches = [.. definition.Branches.Select(branch => branch.Clone())];
        foreach (var branch in branches)
        {
            MarkDefaults(branch.Shared, key => Keys.TableOf(key) == "" ? text : text.GetValueOrDefault(Keys.TableOf(key))?.Table);
            foreach (var (block, table) in branch.Methods.Zip(TablesOfBlocks(text.GetValueOrDefault("method"), branch)))
            {
                MarkDefaults(block, _ => table.Table);
            }

            Format1Defaults.AddTo(branch);
        }

        return branches;
    }

    private static void MarkDefaults(Block block, Func<string, OrderedDictionary<string, TomlNode>?> tableOf)
    {
        foreach (var axis in block.Axes)
        {
            axis.IsDefault = tableOf(axis.Key)?.ContainsKey(Keys.NameOf(axis.Key)) != true;
        }
    }

    // A [[method]] became one block for each of its kinds, and for each of its steps if the kind has one.
    public static List<TomlNode> TablesOfBlocks(TomlNode? methods, Branch branch)
    {
        var tables = new List<TomlNode>();
        foreach (var table in methods is null ? [] : methods.List ?? [methods])
        {
            for (int kind = 0; kind < CountOf(table, "kind") && tables.Count < branch.Methods.Count; kind++)
            {
                bool hasStep = branch.Methods[tables.Count].ValuesOf(Keys.Step).Count > 0;
                tables.AddRange(Enumerable.Repeat(table, hasStep ? CountOf(table, "step") : 1));
            }
        }

        return tables;
    }

    private static int CountOf(TomlNode table, string key) =>
        table.Table?.GetValueOrDefault(key)?.List?.DistinctBy(word => ChoiceRule.Plain($"{word.Content}")).Count() ?? 1;
}
