using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>Analyses of results that a test makes up, so that the right statistics are known.</summary>
internal static class Made
{
    /// <summary>Stands for a run that diverged.</summary>
    public const int Diverged = -1;

    /// <summary>Landweber and AHB at one noise level, with these iterations in each draw.</summary>
    public static Analysis Duel(int[] landweber, int[] ahb, double ahbError = 1) => Of(
        Studies.Small(top: $"repetitions = {ahb.Length}", method: "[\"landweber\", \"ahb\"]"),
        job => job.Settings.Text(Keys.Method) == "ahb"
            ? Run(ahb[job.Repetition - 1], ahbError)
            : Run(landweber[job.Repetition - 1]));

    /// <summary>A null result leaves its job unfinished.</summary>
    public static Analysis Of(string studyText, Func<Job, JobResult?> resultOf, Func<Job, string>? processorOf = null) =>
        Of(Read.Study(studyText), resultOf, processorOf);

    /// <summary>Really runs a study, in this process.</summary>
    public static Analysis ByRunning(LoadedStudy loaded)
    {
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        return Of(loaded.Study, job => runner.Run(job, default));
    }

    public static System.Text.Json.Nodes.JsonNode Recommendation(Analysis analysis)
    {
        using var stream = new MemoryStream();
        RecommendationFiles.WriteJson(analysis, stream);
        return System.Text.Json.Nodes.JsonNode.Parse(stream.ToArray())!;
    }

    /// <summary>All that the terminal shows of a study.</summary>
    public static string Text(Analysis analysis) =>
        string.Join('\n', [ComparisonTable.Text(analysis), .. AnswerText.Lines(analysis), .. Caveats.ForTerminal(analysis)]);

    public static Analysis Of(Study study, Func<Job, JobResult?> resultOf, Func<Job, string>? processorOf = null)
    {
        var batches = new List<ResultBatch>();
        foreach (var job in study.Jobs)
        {
            if (resultOf(job) is { } result)
            {
                (result.IdHigh, result.IdLow) = job.Id;
                batches.Add(new() { Node = new() { Processor = processorOf?.Invoke(job) ?? "one" }, Results = { result } });
            }
        }

        return new(new StudyResults(study, batches, new Inputs()));
    }

    public static JobResult Run(int iterations, double error = 1) => iterations == Diverged
        ? Run(JobStatus.Diverged, 2, double.PositiveInfinity)
        : Run(JobStatus.Converged, iterations, error);

    public static JobResult Run(JobStatus status, int iterations, double error = 1) => new()
    {
        Status = status,
        Iterations = iterations,
        ForwardCalls = iterations,
        Seconds = iterations / 1000.0,
        WallSeconds = iterations / 500.0,
        Error = error,
    };

    public static string Export(Analysis analysis, string table, string format)
    {
        using var stream = new MemoryStream();
        Reports.Export.Write(analysis, table, format, stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    public static List<Row> Summary(Analysis analysis) => Row.Parse(Export(analysis, "summary", "csv"));
}
