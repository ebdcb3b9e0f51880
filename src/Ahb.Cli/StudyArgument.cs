using System.CommandLine;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>The study that run, plan and check are given: a file, or else an example, or else a stored study.</summary>
internal static class StudyArgument
{
    public static bool IsFileOrExample(ParseResult parsed) =>
        parsed.GetRequiredValue(Options.Study) is var typed
        && (typed == StudyReader.StandardInput || File.Exists(typed) || Examples.Find(typed) is not null);

    /// <summary>For a command that needs a store or a cluster only to find the study.</summary>
    public static async Task<LoadedStudy> LoadAsync(ParseResult parsed, bool toSolve, CancellationToken cancellation)
    {
        if (IsFileOrExample(parsed))
        {
            return Read(parsed, solvesHere: true);
        }

        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        return await RecallAsync(parsed, new(parsed, client, cancellation), withInputs: toSolve, solvesHere: toSolve);
    }

    /// <summary>Reads the file or the example, and shows its warnings.</summary>
    public static LoadedStudy Read(ParseResult parsed, bool solvesHere) =>
        Warned(StudyReader.Load(parsed.GetRequiredValue(Options.Study), Options.CatalogOf(parsed), solvesHere));

    /// <summary>The stored study of that name, with the values that its files had.</summary>
    public static async Task<LoadedStudy> RecallAsync(ParseResult parsed, StudySource source, bool withInputs, bool solvesHere)
    {
        string name = parsed.GetRequiredValue(Options.Study);
        var names = await source.NamesAsync();
        if (!names.Contains(name))
        {
            string stored = Spelling.Nearest(name, names) is { } near ? $" Did you mean the stored study '{near}'?" : "";
            throw new BadInputException(StudyReader.NoSuchFile(name) + stored);
        }

        var study = (await source.StudyAsync(name)).WithPresentNumerics();
        Terminal.Say($"This is the stored study {name}. To use changes made since it ran, give its file.");
        var catalog = solvesHere ? CatalogFor(parsed, study) : Options.CatalogOf(parsed);
        var inputs = withInputs ? await source.InputsAsync(study) : new();
        return Warned(new(study, inputs, catalog, [.. study.Branches.SelectMany(branch => branch.Doubts).Distinct()]));
    }

    /// <summary>The catalog of --plugin, which must have the very plugins that the study ran with.</summary>
    public static Catalog CatalogFor(ParseResult parsed, Study study, IEnumerable<string>? needed = null)
    {
        var catalog = Options.CatalogOf(parsed);
        return (needed ?? study.Plugins).Except(catalog.Plugins).FirstOrDefault() is not { } missing ? catalog
            : throw new BadInputException($"{study.Name} ran with the plugin {missing}"
                + $"{(catalog.Plugins.Count > 0 ? $", not with {string.Join(", ", catalog.Plugins)}" : "")}. "
                + "Add --plugin with a copy of the same file.");
    }

    private static LoadedStudy Warned(LoadedStudy loaded)
    {
        foreach (string warning in loaded.Warnings)
        {
            Terminal.Warn(warning);
        }

        return loaded;
    }
}
