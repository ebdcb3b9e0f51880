using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Ahb.Sweep;

/// <summary>A TOML value with its line: a double, string, bool, list of nodes or table of nodes.</summary>
internal sealed record TomlNode(int Line, object Content)
{
    public OrderedDictionary<string, TomlNode>? Table => Content as OrderedDictionary<string, TomlNode>;

    public List<TomlNode>? List => Content as List<TomlNode>;

    /// <summary>Parses a document, or returns null after noting its syntax errors.</summary>
    public static TomlNode? Parse(string text, Faults faults)
    {
        if (TomlNesting.FirstTooDeep(text) is { } deep)
        {
            faults.Add(deep, "Lists or tables are nested too deeply. Write a list as [1, 2, 3], and a key as table.key.");
            return null;
        }

        var document = SyntaxParser.Parse(text);
        if (document.HasErrors)
        {
            string[] lines = text.Split('\n');

            // One slip often trips the parser several times on its line.
            foreach (var error in document.Diagnostics.DistinctBy(error => error.Span.Start.Line).Take(10))
            {
                // For a table that stands twice, the parser goes on to quote all of the first.
                string reason = error.Message.Split(" with `")[0].TrimEnd('.');
                int line = error.Span.Start.Line;
                faults.Add(line + 1, $"This is not valid TOML: {reason}. {TomlHints.For(lines.ElementAtOrDefault(line) ?? "")}");
            }

            return null;
        }

        var root = NewTable(1);
        root.AddAll(document.KeyValues);
        foreach (var table in document.Tables)
        {
            root.Open(table).AddAll(table.Items);
        }

        return root;
    }

    private static TomlNode NewTable(int line) => new(line, new OrderedDictionary<string, TomlNode>());

    private static int LineOf(SyntaxNode syntax) => syntax.Span.Start.Line + 1;

    private static string[] PathOf(KeySyntax? key) =>
        [.. key!.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key).Select(part => part switch
        {
            BareKeySyntax bare => bare.Key?.Text ?? "",
            StringValueSyntax quoted => quoted.Value ?? "",
            _ => "",
        })];

    private static TomlNode Convert(ValueSyntax? syntax) => syntax switch
    {
        IntegerValueSyntax whole => new(LineOf(whole), (double)whole.Value),
        FloatValueSyntax real => new(LineOf(real), real.Value),
        BooleanValueSyntax flag => new(LineOf(flag), flag.Value),
        StringValueSyntax text => new(LineOf(text), text.Value ?? ""),
        ArraySyntax list => new(LineOf(list), list.Items.Select(item => Convert(item.Value)).ToList()),
        InlineTableSyntax table => NewTable(LineOf(table)).AddAll(table.Items.Select(item => item.KeyValue!)),
        _ => new(LineOf(syntax!), syntax!.ToString().Trim()),
    };

    private TomlNode AddAll(IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            string[] path = PathOf(pair.Key);
            Descend(path[..^1], LineOf(pair)).Table![path[^1]] = Convert(pair.Value);
        }

        return this;
    }

    private TomlNode Open(TableSyntaxBase header)
    {
        string[] path = PathOf(header.Name);
        int line = LineOf(header.Name!);
        if (header is TableArraySyntax)
        {
            var parent = Descend(path[..^1], line).Table!;
            parent.TryAdd(path[^1], new(line, new List<TomlNode>()));
            parent[path[^1]].List?.Add(NewTable(line));
        }

        return Descend(path, line);
    }

    private TomlNode Descend(string[] path, int line) => path.Aggregate(this, (node, name) =>
    {
        node.Table!.TryAdd(name, NewTable(line));
        var child = node.Table[name].List?.LastOrDefault() ?? node.Table[name];
        return child.Table is null ? NewTable(line) : child;
    });
}
