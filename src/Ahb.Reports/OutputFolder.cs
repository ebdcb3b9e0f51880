using System.Text.RegularExpressions;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The folder of files that a study leaves for its user.</summary>
public sealed partial class OutputFolder(string path)
{
    /// <summary>Makes the folder, so that a bad one shows before any job runs.</summary>
    public void Create() => OutputFile.Guard(path, () => Directory.CreateDirectory(path));

    public void Write(StudyResults results)
    {
        foreach (string table in new[] { "runs", "summary" })
        {
            OutputFile.Write(Path.Combine(path, $"{table}.csv"), stream => Export.Write(results, table, "csv", stream));
        }

        string solutions = Path.Combine(path, "solutions");
        OutputFile.Guard(solutions, () => WriteSolutions(results, solutions));
    }

    private static void WriteSolutions(StudyResults results, string folder)
    {
        // Files named like a job are ours, and go when their job leaves the study. Any other file is the user's.
        var stale = (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
            .Where(file => SolutionName().IsMatch(Path.GetFileName(file))).ToHashSet();
        foreach (var (job, result) in results.WithDetails().Where(row => row.Job.KeepsSolution && row.Result.Solution is not null))
        {
            string file = Path.Combine(folder, $"{job.Id}.npy");
            stale.Remove(file);
            OutputFile.Write(file, stream => NpyExport.Write(result.Solution, stream));
        }

        foreach (string file in stale)
        {
            File.Delete(file);
        }
    }

    [GeneratedRegex(@"^[0-9a-f]{32}\.npy(\.partial)?$")]
    private static partial Regex SolutionName();
}
