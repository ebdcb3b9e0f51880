using System.Text.RegularExpressions;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The folder of files that a study leaves for its user.</summary>
public sealed partial class OutputFolder(string path)
{
    /// <summary>Makes the folder, so that a bad one shows before any job runs.</summary>
    public void Create() => OutputFile.CreateFolder(path);

    public string Report => Path.Combine(path, "report.html");

    /// <summary>Null if the study's files are where they were when it was submitted.</summary>
    public InputPlace? Inputs { get; init; }

    public void Write(Analysis analysis)
    {
        Create();

        // These two need no statistics, so other cores can write them meanwhile.
        string solutions = Path.Combine(path, "solutions");
        var others = Task.WhenAll(
            Task.Run(() => WriteTable(analysis, "runs")),
            Task.Run(() => OutputFile.Guard(solutions, () => WriteSolutions(analysis.Results, solutions))));
        try
        {
            WriteTable(analysis, "summary");
            WriteRecommendation(analysis);
            OutputFile.Write(Report, stream => ReportPage.Write(analysis, stream));
        }
        finally
        {
            others.GetAwaiter().GetResult();
        }
    }

    private void WriteRecommendation(Analysis analysis)
    {
        OutputFile.Write(Path.Combine(path, RecommendationFiles.Json), stream => RecommendationFiles.WriteJson(analysis, stream));
        string study = Path.Combine(path, RecommendationFiles.Toml);
        if (RecommendationFiles.StudyOfPick(analysis, path, Inputs ?? new(analysis.Study.Definition.Folder)) is { } text)
        {
            foreach (var (name, bytes) in Inputs?.Copies?.Files ?? [])
            {
                OutputFile.Write(Path.Combine(path, name), stream => stream.Write(bytes));
            }

            OutputFile.Write(study, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));
        }
        else
        {
            // An earlier form of the study may have had a recommendation that no longer holds.
            OutputFile.Guard(study, () => File.Delete(study));
        }
    }

    private void WriteTable(Analysis analysis, string table) =>
        OutputFile.Write(Path.Combine(path, $"{table}.csv"), stream => Export.Write(analysis, table, "csv", stream));

    private static void WriteSolutions(StudyResults results, string folder)
    {
        // Files named like a job are ours, and go when their job leaves the study. Any other file is the user's.
        var stale = (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
            .Where(file => SolutionName().IsMatch(Path.GetFileName(file))).ToHashSet();
        if (results.Study.Definition.Solutions != Keep.None)
        {
            OutputFile.CreateFolder(folder);
        }

        foreach (var (job, result) in results.WithDetails().Where(row => row.Job.KeepsSolution && row.Result.HasEncodedSolution))
        {
            // There can be 100,000 of them, so each is written in one call, and only if it is not there yet.
            string file = Path.Combine(folder, $"{job.Id}.npy");
            byte[] bytes = NpyExport.Bytes(result.ReadSolution()!);
            if (!stale.Remove(file) || !File.ReadAllBytes(file).AsSpan().SequenceEqual(bytes))
            {
                File.WriteAllBytes(file, bytes);
            }
        }

        foreach (string file in stale)
        {
            File.Delete(file);
        }
    }

    [GeneratedRegex(@"^[0-9a-f]{32}\.npy$")]
    private static partial Regex SolutionName();
}
