using System.CommandLine;
using System.CommandLine.Parsing;
using Ahb.Cluster;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>The arguments and options that several commands share.</summary>
internal static class Options
{
    private const string DefaultStore = "results/ahb.db";

    public static Argument<string> Study { get; } =
        new("STUDY") { Description = "A study file (- is stdin), an example or a stored study's name.", CustomParser = PathOf };

    public static Argument<string> Name { get; } = new("NAME") { Description = "A stored study's name, or its file." };

    public static Option<bool> Verbose { get; } = new("--verbose") { Description = "Log every detail.", Recursive = true };

    public static Option<string> Store { get; } = ForPath(new("--store")
    {
        Description = "The SQLite file, or the postgres:// URL, that keeps the results.",
        HelpName = "FILE|URL",
        DefaultValueFactory = _ => DefaultStore,
    });

    public static Option<string> OutFolder { get; } =
        ForPath(new("--out") { Description = "The folder for the output. [default: results/NAME]", HelpName = "DIR" });

    public static Option<string[]> Plugins { get; } = new("--plugin")
    {
        Description = "A Python script or a .NET assembly with problems or methods of your own; can be repeated.",
        HelpName = "FILE",
    };

    public static Option<string[]> Where { get; } = new("--where")
    {
        Description = "Only what has this value in a column, or one of several: beta=0.9,inf. Can be repeated.",
        HelpName = "COLUMN=VALUE",
    };

    public static Option<int> Jobs { get; } = new("--jobs")
    {
        Description = "How many cores run jobs on this machine. [default: all]",
        HelpName = "N",
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out int jobs) || jobs is < 0 or > 4096)
            {
                given.AddError($"--jobs cannot be '{given.Tokens[0].Value}'. Use a whole number from 0 to 4096.");
            }

            return jobs;
        },
    };

    public static Option<bool> NoSharing { get; } = new("--no-sharing")
    {
        Description = "Let each job apply a large operator on its own. That is slower, and gives the times of single runs.",
    };

    public static Cluster.Seed.Store StoreOf(ParseResult parsed) =>
        Cluster.Seed.Store.At(parsed.GetRequiredValue(Store), Terminal.Warn);

    /// <summary>Refuses output in the place of a file of the store, or of the default store, which later runs need.</summary>
    public static string BesideStore(ParseResult parsed, string output)
    {
        StoreOf(parsed).Protect(output);
        Cluster.Seed.Store.At(DefaultStore).Protect(output);
        return output;
    }

    /// <summary>Refuses an option that would do nothing without one of some others.</summary>
    public static void Needs(ParseResult parsed, Option option, params Option[] others)
    {
        if (IsGiven(parsed, option) && !others.Any(other => IsGiven(parsed, other)))
        {
            string names = string.Join(" or ", others.Select(other => other.Name));
            throw new BadInputException($"{option.Name} works only with {names}. Add that, or remove it.");
        }
    }

    /// <summary>Refuses options that another would silently override.</summary>
    public static void Excludes(ParseResult parsed, Option option, params Option[] others)
    {
        if (IsGiven(parsed, option) && Array.Find(others, other => IsGiven(parsed, other)) is { } given)
        {
            throw new BadInputException($"{given.Name} does not apply with {option.Name}. Remove one of them.");
        }
    }

    public static Reports.RowFilter WhereOf(ParseResult parsed) => Reports.RowFilter.Parse(parsed.GetValue(Where) ?? []);

    public static int JobsOf(ParseResult parsed) =>
        parsed.GetResult(Jobs) is null ? Environment.ProcessorCount : parsed.GetValue(Jobs);

    public static string OutFolderOf(ParseResult parsed, string study) =>
        BesideStore(parsed, parsed.GetValue(OutFolder) ?? Path.Combine("results", study));

    public static Catalog CatalogOf(ParseResult parsed, Func<string, bool>? loads = null) =>
        (parsed.GetValue(Plugins) ?? []).Where(loads ?? (_ => true))
            .Aggregate(Catalog.BuiltIn, (catalog, path) => catalog.WithPlugin(UserPath.Expand(path)));

    /// <summary>Reads the results of the study with this name or in this file, from the cluster or else the store.</summary>
    public static async Task<StudyResults> ReadResultsAsync(
        ParseResult parsed, ClusterClient? client, string name, CancellationToken cancellation)
    {
        var source = new StudySource(parsed, client, cancellation);
        return await source.ResultsAsync(await source.NameAsync(name));
    }

    /// <summary>A shell leaves ~/ as it is after '=' and in quotes.</summary>
    public static string PathOf(ArgumentResult given) => UserPath.Expand(given.Tokens[^1].Value);

    /// <summary>An option that names a file or a folder.</summary>
    public static Option<string> ForPath(Option<string> option)
    {
        option.CustomParser = PathOf;
        return NotEmpty(option);
    }

    public static Option<string> NotEmpty(Option<string> option)
    {
        option.Validators.Add(given =>
        {
            if (given.Tokens.Any(token => string.IsNullOrWhiteSpace(token.Value)))
            {
                given.AddError($"{option.Name} cannot be empty.");
            }
        });
        return option;
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };
}
