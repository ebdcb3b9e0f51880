using Ahb.Reports;
using Ahb.Sweep;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Ahb.Cluster.Seed;

/// <summary>A study's report and exports, made on request from what is stored at that moment.</summary>
internal sealed class Downloads(Func<string, CancellationToken, Task<StudyResults>> read)
{
    public const string Report = "report.html";

    // One at a time, since each holds a whole study in memory. Never disposed: only its wait handle would need that.
    private static readonly SemaphoreSlim Turn = new(1);

    public static string FileOf(string table, string format) => $"{table}.{Export.ExtensionOf(format)}";

    public async Task SendAsync(HttpResponse response, string study, string file)
    {
        if (WriterOf(file) is not { } write)
        {
            await response.SayAsync(StatusCodes.Status404NotFound, $"There is no file '{file}'. The live page links to them.");
            return;
        }

        // The file is whole before its first byte is sent, so a fault never leaves a download that looks complete.
        var cancellation = response.HttpContext.RequestAborted;
        await using var content = new FileBufferingWriteStream();
        try
        {
            await AnalyseAsync(study, analysis => write(analysis, content), cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            await response.SayAsync(StatusCodes.Status500InternalServerError, $"{file} cannot be made: {error.Message}");
            return;
        }

        Describe(response, study, file);
        response.ContentLength = content.Length;
        await content.DrainBufferAsync(response.Body, cancellation);
    }

    private static Action<Analysis, Stream>? WriterOf(string file) =>
        file == Report ? ReportPage.Write : file == RecommendationFiles.Json ? RecommendationFiles.WriteJson : (
        from table in Export.Tables
        from format in Export.Formats
        where FileOf(table, format) == file
        select (Action<Analysis, Stream>)((analysis, stream) => Export.Write(analysis, table, format, stream))).FirstOrDefault();

    private static void Describe(HttpResponse response, string study, string file)
    {
        response.ContentType = file == Report ? HttpResponses.Html : "application/octet-stream";
        var disposition = new ContentDispositionHeaderValue(file == Report ? "inline" : "attachment");
        disposition.SetHttpFileName($"{study}-{file}");
        response.Headers.ContentDisposition = disposition.ToString();
    }

    /// <summary>Uses a study's results on a thread of its own, because the cluster's heartbeats need the pool.</summary>
    public async Task AnalyseAsync(string study, Action<Analysis> write, CancellationToken cancellation)
    {
        await Turn.WaitAsync(cancellation);
        try
        {
            await Task.Factory.StartNew(
                () => write(new Analysis(read(study, cancellation).GetAwaiter().GetResult())),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            Turn.Release();
        }
    }
}
