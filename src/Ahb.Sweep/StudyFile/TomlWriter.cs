using System.Text;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>Writes a parsed study back as TOML.</summary>
internal static partial class TomlWriter
{
    public static string Write(OrderedDictionary<string, TomlNode> root)
    {
        var text = new StringBuilder();
        AppendKeys(text, root.Where(entry => entry.Value.Table is null && entry.Key != "method"));
        foreach (var (name, node) in root.Where(entry => entry.Value.Table is { Count: > 0 } && entry.Key != "method"))
        {
            AppendKeys(text.Append("\n[" + Key(name) + "]\n"), node.Table!);
        }

        foreach (var method in root["method"].List ?? [root["method"]])
        {
            AppendKeys(text.Append("\n[[method]]\n"), method.Table!);
        }

        return text.ToString();
    }

    private static void AppendKeys(StringBuilder text, IEnumerable<KeyValuePair<string, TomlNode>> keys) =>
        text.AppendJoin("", keys.Select(entry => Pair(entry) + "\n"));

    private static string Pair(KeyValuePair<string, TomlNode> entry) => $"{Key(entry.Key)} = {Of(entry.Value)}";

    private static string Key(string name) => BareKey().IsMatch(name) ? name : Quoted(name);

    private static string Of(TomlNode node) => node.Content switch
    {
        double number => Numbers.Exact(number),
        bool flag => flag ? "true" : "false",
        string text => Quoted(text),
        _ when node.List is { } list => $"[{string.Join(", ", list.Select(Of))}]",
        _ => $"{{ {string.Join(", ", node.Table!.Select(Pair))} }}",
    };

    private static string Quoted(string text) => '"' + string.Concat(text.Select(letter =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}")) + '"';

    [GeneratedRegex("^[A-Za-z0-9_-]+$")]
    private static partial Regex BareKey();
}
