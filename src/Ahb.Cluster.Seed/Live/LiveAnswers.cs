using System.Diagnostics;
using Ahb.Reports;

namespace Ahb.Cluster.Seed;

/// <summary>
/// Each study's answer so far, for the live page. Working one out reads all the study's results, so it is done only while
/// someone watches, beside the request, and with a twentieth of the time at most.
/// </summary>
internal sealed class LiveAnswers(Downloads downloads)
{
    private const int PausePerEffort = 20;

    private readonly Dictionary<string, CachedAnswer> _cache = [];
    private readonly Lock _lock = new();
    private Task _refresh = Task.CompletedTask;
    private long _pauseEnds;

    /// <summary>The HTML of each answer that is known. It starts to refresh one that is out of date.</summary>
    public Dictionary<string, string> Of(IEnumerable<StudyStatus> studies)
    {
        lock (_lock)
        {
            var stale = studies.Where(IsStale).MinBy(study => _cache.GetValueOrDefault(study.Name)?.Timestamp);
            if (stale is not null && _refresh.IsCompleted && Stopwatch.GetTimestamp() >= _pauseEnds)
            {
                _refresh = Task.Run(() => RefreshAsync(stale));
            }

            return studies.Where(study => _cache.GetValueOrDefault(study.Name)?.Revision == study.Revision)
                .ToDictionary(study => study.Name, study => _cache[study.Name].Html);
        }
    }

    /// <summary>Brings every answer up to date, for a page that will not ask again.</summary>
    public async Task CompleteAsync(IEnumerable<StudyStatus> studies)
    {
        await _refresh;
        foreach (var study in studies.Where(IsStale))
        {
            await RefreshAsync(study);
        }
    }

    private bool IsStale(StudyStatus study)
    {
        lock (_lock)
        {
            return study.Done > 0 && !(_cache.GetValueOrDefault(study.Name) is { } known
                && known.Revision == study.Revision && known.Done == study.Done);
        }
    }

    private async Task RefreshAsync(StudyStatus study)
    {
        long start = Stopwatch.GetTimestamp();
        string html = "";
        try
        {
            await downloads.AnalyseAsync(study.Name, analysis => html = AnswerText.MainAsHtml(analysis), default);
        }
        catch (Exception error)
        {
            html = $"<p class=\"note\">{Html.Text($"The results cannot be read: {error.Message}")}</p>";
        }

        long end = Stopwatch.GetTimestamp();
        lock (_lock)
        {
            _cache[study.Name] = new(study.Revision, study.Done, html, end);
            _pauseEnds = end + (PausePerEffort * (end - start));
        }
    }

    private sealed record CachedAnswer(string Revision, int Done, string Html, long Timestamp);
}
