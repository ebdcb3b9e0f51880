using System.CommandLine;
using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb list: the kinds that a study can name, with their keys.</summary>
internal static class ListCommand
{
    private static readonly Argument<string[]> Kinds =
        new("KIND") { Description = "Only these kinds, with the values that each key accepts." };

    private static readonly Option<bool> Json = new("--json") { Description = "Print the list as JSON." };

    private static JsonSerializerOptions JsonStyle =>
        field ??= new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    public static Command Create()
    {
        var command = new Command("list", "List every problem, regularizer and method, with its keys and defaults.")
        {
            Kinds, Json, Options.Plugins,
        };
        command.SetAction(List);
        return command;
    }

    private static int List(ParseResult parsed)
    {
        using var catalog = Options.CatalogOf(parsed);
        var all = KindListing.Of(catalog);
        string[] wanted = parsed.GetValue(Kinds) ?? [];
        var shown = wanted.Length == 0 ? all : [.. wanted.SelectMany(name => Named(name, all)).Distinct()];
        if (parsed.GetValue(Json))
        {
            Console.WriteLine(JsonSerializer.Serialize(shown, JsonStyle));
            return ExitCode.Success;
        }

        var groups = shown.GroupBy(kind => kind.Group).Select(group =>
            $"{group.Key}\n" + string.Concat(group.Select(kind => Describe(kind, inFull: wanted.Length > 0))));
        Console.Write(string.Join('\n', groups));
        return ExitCode.Success;
    }

    private static List<KindListing> Named(string name, IReadOnlyList<KindListing> all) =>
        all.Where(kind => name.Equals(kind.Name, StringComparison.OrdinalIgnoreCase)
            || name.TrimEnd('s').Equals(kind.Group.TrimEnd('s'), StringComparison.OrdinalIgnoreCase))
                .ToList() is { Count: > 0 } found
            ? found
            : throw new BadInputException($"There is no kind '{name}'. {Spelling.Suggest(name, all.Select(kind => kind.Name))} "
                + "A kind from a plugin needs --plugin FILE.");

    private static string Describe(KindListing kind, bool inFull)
    {
        int names = kind.Keys.Max(key => (int?)key.Name.Length) ?? 0;
        int defaults = kind.Keys.Max(key => (int?)key.Default.Length) ?? 0;
        var keys = kind.Keys.Select(key =>
            $"    {key.Name.PadRight(names)}  {key.Default.PadRight(defaults)}  {key.Help}".TrimEnd()
            + (inFull ? $" ({key.Accepted})\n" : "\n"));
        return $"\n  {kind.Name}{(kind.Help == "" ? "" : ": ")}{kind.Help}\n{string.Concat(keys)}"
            + (kind.Defaults is null ? "" : $"    Its defaults: {kind.Defaults}\n");
    }
}
