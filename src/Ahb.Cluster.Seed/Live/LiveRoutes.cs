using System.Diagnostics;
using Microsoft.AspNetCore.Http;

namespace Ahb.Cluster.Seed;

/// <summary>Answers the live page's requests. None of them changes anything.</summary>
internal sealed class LiveRoutes(WebAddress address, StatusFeed feed, Downloads downloads)
{
    private const string Bearer = "Bearer ";
    private const string NoCoordinator = "The coordinator does not answer. It may be starting; try again shortly.";

    private static readonly TimeSpan RefreshPause = TimeSpan.FromSeconds(1);

    // A page that has not asked for this long is closed.
    private static readonly TimeSpan WatcherPause = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource _endSeen = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly LiveAnswers _answers = new(downloads);
    private long _watchedAt;

    public async Task AnswerAsync(HttpContext http)
    {
        var (request, response) = (http.Request, http.Response);
        Protect(response.Headers);
        await (request.Path.Value?.Split('/') switch
        {
            ["", "healthz"] => HealthAsync(response),
            _ when !address.Admits(TokenOf(request)) => RefuseAsync(response),
            _ when !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) =>
                response.SayAsync(StatusCodes.Status405MethodNotAllowed, "The page is read-only. Use GET."),
            ["", ""] => PageAsync(response),
            ["", "metrics"] => MetricsAsync(response),
            ["", "studies", var name, var file] => FileAsync(response, name, file),
            _ => response.SayAsync(StatusCodes.Status404NotFound, "There is no such page. Open the link that ahb printed."),
        });
    }

    /// <summary>Gives an open page the time to show how the run ended.</summary>
    public Task UntilEndIsSeenAsync() =>
        feed.Ended.IsCompleted && WatcherPause - Stopwatch.GetElapsedTime(_watchedAt) is { Ticks: > 0 } left
            ? Task.WhenAny(_endSeen.Task, Task.Delay(left))
            : Task.CompletedTask;

    private static void Protect(IHeaderDictionary headers)
    {
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "SAMEORIGIN";
        headers["Referrer-Policy"] = "no-referrer";
    }

    private static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..]
            : request.Query["token"];

    private static Task RefuseAsync(HttpResponse response)
    {
        response.Headers.WWWAuthenticate = Bearer.Trim();
        return response.SayAsync(
            StatusCodes.Status401Unauthorized, "The token is missing or wrong. Open the whole link that ahb printed last.");
    }

    // Anyone can ask, so the answer names no study and no store.
    private async Task HealthAsync(HttpResponse response) => await (await feed.ReadAsync() switch
    {
        null => response.SayAsync(StatusCodes.Status503ServiceUnavailable, NoCoordinator),
        var status when status.Studies.Any(study => study is { State: StudyState.Running, StoreFault: not "" }) =>
            response.SayAsync(StatusCodes.Status503ServiceUnavailable, "Results cannot be stored. The live page says why."),
        _ => response.SayAsync(StatusCodes.Status200OK, "ok"),
    });

    private async Task PageAsync(HttpResponse response)
    {
        // An open page leaves the pause between its requests to the server, and so learns of the end at once.
        if (response.HttpContext.Request.Headers["Prefer"] == "wait=1")
        {
            _watchedAt = Stopwatch.GetTimestamp();
            await Task.WhenAny(feed.Ended, Task.Delay(RefreshPause));
        }

        bool hasEnded = feed.Ended.IsCompleted;
        response.ContentType = HttpResponses.Html;
        var status = await feed.ReadAsync();
        IEnumerable<StudyStatus> studies = status?.Studies ?? [];
        await (hasEnded ? _answers.CompleteAsync(studies) : Task.CompletedTask);
        await response.WriteAsync(new LivePage(status, _answers.Of(studies), hasEnded, address.Query).ToHtml());
        if (hasEnded)
        {
            _endSeen.TrySetResult();
        }
    }

    private async Task MetricsAsync(HttpResponse response)
    {
        response.ContentType = LiveMetrics.ContentType;
        await LiveMetrics.WriteAsync(await feed.ReadAsync(), response.Body);
    }

    // Only what the page lists is served, though the store of an 'ahb run' may hold other studies.
    private async Task FileAsync(HttpResponse response, string name, string file) => await (await feed.ReadAsync() switch
    {
        null => response.SayAsync(StatusCodes.Status503ServiceUnavailable, NoCoordinator),
        var status when status.Studies.Any(study => study.Name == name) => downloads.SendAsync(response, name, file),
        _ => response.SayAsync(StatusCodes.Status404NotFound, $"There is no study '{name}'. The live page lists them."),
    });
}
