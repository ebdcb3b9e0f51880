namespace Ahb.Sweep;

/// <summary>The keys that the file gives for the whole study, or for one [[method]].</summary>
internal sealed class GivenKeys(int line, int number = 0)
{
    private readonly Dictionary<string, int> _tableLines = [];

    public Dictionary<string, GivenAxis> Axes { get; } = [];

    /// <summary>Which [[method]] it is, counted from 1.</summary>
    public int Number => number;

    /// <summary>Reads a document into its shared keys and those of each method.</summary>
    public static (GivenKeys Shared, List<GivenKeys> Methods) Read(TomlNode root, KeyRules keys, Faults faults)
    {
        var rules = keys.BuiltIn();
        var shared = new GivenKeys(1);
        var methods = new List<GivenKeys>();
        var tables = rules.Keys.Select(Keys.TableOf).Where(table => table != "").ToHashSet();
        foreach (var (name, node) in root.Table!)
        {
            if (name == "method")
            {
                methods.AddRange((node.List ?? [node])
                    .Select((one, at) => new GivenKeys(one.Line, at + 1).AddTable(name, one, keys.For(name, one), faults)));
            }
            else if (tables.Contains(name))
            {
                shared.AddTable(name, node, keys.For(name, node), faults);
            }
            else if (name != Keys.Together)
            {
                shared.Add("", name, node, rules, faults);
            }
        }

        return (shared, methods);
    }

    public bool HasTable(string table) => _tableLines.ContainsKey(table);

    /// <summary>Where a key stands, or where it would belong.</summary>
    public int LineOf(string key) =>
        Axes.GetValueOrDefault(key)?.Line ?? _tableLines.GetValueOrDefault(Keys.TableOf(key), line);

    /// <summary>The value of a key that is never an axis, or else its default.</summary>
    public Value? TakeSingle(KeySpec spec)
    {
        var axis = Axes.GetValueOrDefault(spec);
        axis?.IsUsed = true;
        return axis is { Count: > 0 } ? axis.Values[0] : spec.Default;
    }

    private static string DescribeUnknown(string table, string name, Dictionary<string, ValueRule> rules)
    {
        string place = table == "" ? "at the top of the file" : $"in [{table}]";
        string[] homes = [.. rules.Keys.Where(key => Keys.NameOf(key) == name).Select(Keys.TableOf)];
        var neighbours = table == ""
            ? rules.Keys.Select(key => key.Split('.')[0]).Distinct()
            : rules.Keys.Where(key => Keys.TableOf(key) == table).Select(Keys.NameOf);
        return $"Unknown key '{name}' {place}. " + homes switch
        {
            [""] => "Move it to the top of the file, above the first table.",
            ["method"] => "Move it under a [[method]].",
            [var home] => $"Move it under [{home}].",
            [_, ..] when !homes.Contains("") && !homes.Contains("method") =>
                $"Move it under {string.Join(" or ", homes.Select(home => $"[{home}]"))}.",
            _ => Spelling.Suggest(name, neighbours),
        };
    }

    private GivenKeys AddTable(string table, TomlNode node, Dictionary<string, ValueRule> rules, Faults faults)
    {
        _tableLines[table] = node.Line;
        if (node.Table is null)
        {
            string header = table == "method" ? "[[method]]" : $"[{table}]";
            faults.Add(node.Line, $"{table} must be a table. Write {header} on a line of its own, with its keys below.");
        }

        foreach (var (name, value) in node.Table ?? [])
        {
            Add(table, name, value, rules, faults);
        }

        return this;
    }

    private void Add(string table, string name, TomlNode node, Dictionary<string, ValueRule> rules, Faults faults)
    {
        string key = table == "" ? name : $"{table}.{name}";
        if (rules.TryGetValue(key, out var rule))
        {
            Axes[key] = GivenAxis.Read(name, node, rule, faults);
        }
        else
        {
            faults.Add(node.Line, DescribeUnknown(table, name, rules));
        }
    }
}
