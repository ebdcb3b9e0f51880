using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>The store or the cluster that a command names, and the study in it that the user means by a name or a file.</summary>
internal sealed class StudySource(ParseResult parsed, ClusterClient? client, CancellationToken cancellation)
{
    // The file that the user gave in place of a name.
    private string? _file;

    private JournalReader Reader => field ??= new(Options.StoreOf(parsed));

    /// <summary>A stored study's name, or else the name of the study in that file.</summary>
    public async Task<string> NameAsync(string typed) =>
        UserPath.Expand(typed) is var path && File.Exists(path) && !(await NamesAsync()).Contains(typed)
            ? StudyReader.NameOf(_file = path)
            : typed;

    public async Task<IReadOnlyList<string>> NamesAsync() => client is not null
        ? [.. (await client.Coordinator.RequestAsync<ClusterStatus>(new GetStatus(), cancellation)).Studies
            .Select(study => study.Name)]
        : Options.StoreOf(parsed).Exists ? Reader.StudyNames() : [];

    /// <summary>The study as it was last submitted.</summary>
    public async Task<Study> StudyAsync(string name) => Compared(new(client is null
        ? Reader.Definition(name)
        : await client.Coordinator.RequestAsync<StudyDefinition>(new GetStudy { Name = name }, cancellation)));

    public async Task<StudyResults> ResultsAsync(string name)
    {
        var results = client is null ? Reader.Read(name) : await RemoteResults.ReadAsync(client.Coordinator, name, cancellation);
        Compared(results.Study);
        return results;
    }

    /// <summary>All the study's arrays: the stored ones, and else those of its files if they are unchanged.</summary>
    public async Task<Inputs> InputsAsync(Study study)
    {
        var inputs = await WithStoredAsync(study, new());
        OriginalInputs.Add(study, FolderOf(study), inputs);
        return MissingNames(study, inputs) is not { } missing ? inputs : throw new FailureException(
            $"The store lacks {missing} of {study.Name}, as the first release kept only truths, and no file has those values "
            + "here. Give the study's file in place of its name. One 'ahb run' of that file stores them all.");
    }

    /// <summary>The study's own files if they still have its values, and else copies from the store.</summary>
    public async Task<InputPlace> InputPlaceAsync(Study study)
    {
        var (inputs, folder) = (new Inputs(), FolderOf(study));
        OriginalInputs.Add(study, folder, inputs);
        if (MissingNames(study, inputs) is null)
        {
            return new(folder);
        }

        if (MissingNames(study, await WithStoredAsync(study, inputs)) is { } missing)
        {
            Terminal.Warn($"{missing} is neither stored nor here. To run {RecommendationFiles.Toml}, correct its paths.");
            return new(folder);
        }

        return new(folder, new(study, inputs));
    }

    private static string? MissingNames(Study study, Inputs inputs) =>
        string.Join(", ", OriginalInputs.Missing(study, inputs).Select(missing => missing.Input.AsTyped).Distinct())
            is { Length: > 0 } names ? names : null;

    private string FolderOf(Study study) => Path.GetDirectoryName(_file) ?? study.Definition.Folder;

    private Study Compared(Study study)
    {
        if (_file is not null && !StudyReader.IsFileOf(_file, study))
        {
            Terminal.Warn($"{_file} is not the text that {study.Name} last ran from. This is the stored study.");
        }

        return study;
    }

    private async Task<Inputs> WithStoredAsync(Study study, Inputs inputs)
    {
        foreach (string hash in study.InputHashes().Where(hash => inputs.Find(hash) is null))
        {
            if ((client is null ? Reader.FindInput(hash) : await TryFetchAsync(client.Coordinator, hash)) is { } array)
            {
                inputs.Add(array);
            }
        }

        return inputs;
    }

    private async Task<NumericArray?> TryFetchAsync(CoordinatorClient coordinator, string hash)
    {
        try
        {
            return await coordinator.FetchInputAsync(hash, cancellation);
        }
        catch (FailureException refusal) when (refusal.Message.Contains(Protocol.LacksInput, StringComparison.Ordinal))
        {
            return null;
        }
    }
}
