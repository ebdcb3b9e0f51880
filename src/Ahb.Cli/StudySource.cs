using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>The store or the cluster that a command names, and the study in it that the user means by a name or a file.</summary>
internal sealed class StudySource(ParseResult parsed, ClusterClient? client, CancellationToken cancellation)
{
    private JournalReader Reader => field ??= new(Options.StoreOf(parsed));

    /// <summary>A stored study's name, or else the name of the study in that file.</summary>
    public async Task<string> NameAsync(string typed) =>
        UserPath.Expand(typed) is var path && File.Exists(path) && !await HasAsync(typed) ? StudyReader.NameOf(path) : typed;

    public async Task<StudyResults> ResultsAsync(string name) =>
        client is null ? Reader.Read(name) : await RemoteResults.ReadAsync(client.Line, name, cancellation);

    private async Task<bool> HasAsync(string name) => client is null
        ? Options.StoreOf(parsed).Exists && Reader.StudyNames().Contains(name)
        : (await client.Line.RequestAsync<ClusterStatus>(new GetStatus(), cancellation)).Studies.Any(study => study.Name == name);
}
