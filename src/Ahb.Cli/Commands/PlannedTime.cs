using System.CommandLine;
using System.Text.Json;
using Ahb.Cluster.Seed;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>The part of 'ahb plan --time' that says how long the study will take.</summary>
/// <param name="Forecast">For the jobs that are left.</param>
/// <param name="Stored">The number of the others; null if the store was too large to look at.</param>
internal sealed record PlannedTime(TimeForecast Forecast, int? Stored)
{
    private const int MostJobsLookedUp = 300_000;
    private const double NoticeableLoad = 1.3;

    private static readonly TimeSpan LongestLookUp = TimeSpan.FromSeconds(4);

    public static async Task<PlannedTime> MeasureAsync(ParseResult parsed, LoadedStudy loaded, CancellationToken cancellation)
    {
        var (stored, isKnown) = await StoredAsync(Options.StoreOf(parsed), loaded.Study, cancellation);
        var forecast = TimeForecast.Of(loaded, stored, Options.JobsOf(parsed), TimeForecast.UsualSamplingSeconds, cancellation);
        if (forecast.Failure is { } message)
        {
            Terminal.Warn($"A sample job failed, and such jobs count as taking no time: {message}");
        }

        return new(forecast, isKnown ? stored?.Count ?? 0 : null);
    }

    public IEnumerable<string> Lines()
    {
        if (Forecast.Jobs == 0)
        {
            return ["Time: every job is stored already, so a run only writes the output."];
        }

        if (Forecast.SampleRuns == 0)
        {
            return [$"Time: unknown, since no sample got through its first step in {Rounded(Forecast.Elapsed.Low, Math.Floor)}. "
                + "Try a smaller size first; 'ahb run' shows the time left as jobs finish."];
        }

        return
        [
            $"Time: {Describe(Forecast.Elapsed)} for {Numbers.Count(Forecast.Jobs, "job")}"
                + $"{(Stored > 0 ? " not yet stored" : "")}, {Forecast.Slots} at a time; "
                + $"{Describe(Forecast.Processor)} of processor time.",
            $"  From {Numbers.Count(Forecast.SampleRuns, "sample run")}, which cover {Numbers.Count(Forecast.SampledSettings)} "
                + $"of {Numbers.Count(Forecast.Settings, "setting")}.",
            .. Doubts().OfType<string>(),
        ];
    }

    public void Write(Utf8JsonWriter json)
    {
        void Range(string name, TimeRange range)
        {
            json.WriteNumber($"{name}_low", Numbers.Round(range.Low, 3));
            json.WritePropertyName($"{name}_high");
            JsonSerializer.Serialize(json, double.IsFinite(range.High) ? Numbers.Round(range.High, 3) : (double?)null);
        }

        json.WriteStartObject("time");
        Range("seconds", Forecast.Elapsed);
        Range("processor_seconds", Forecast.Processor);
        json.WriteNumber("jobs_left", Forecast.Jobs);
        json.WriteNumber("slots", Forecast.Slots);
        json.WriteNumber("sample_runs", Forecast.SampleRuns);
        json.WriteNumber("sampled_settings", Forecast.SampledSettings);
        json.WriteNumber("cut_settings", Forecast.CutSettings);
        json.WriteNumber("load", Numbers.Round(Forecast.Load, 3));
        json.WriteEndObject();
    }

    private static async Task<(StudyResults? Results, bool IsKnown)> StoredAsync(
        Store store, Study study, CancellationToken cancellation)
    {
        try
        {
            var reader = new JournalReader(store);
            return study.JobCount > MostJobsLookedUp ? (null, !store.Exists || !reader.StudyNames().Contains(study.Name))
                : (await Task.Run(() => reader.Find(study), cancellation).WaitAsync(LongestLookUp, cancellation), true);
        }
        catch (TimeoutException)
        {
            return (null, false);
        }
    }

    private static string Describe(TimeRange range) => double.IsFinite(range.High)
        ? $"{Rounded(range.Low, Math.Floor)} to {Rounded(range.High, Math.Ceiling)}"
        : $"at least {Rounded(range.Low, Math.Floor)}";

    // Outwards, and to no more digits than a guess has.
    private static string Rounded(double seconds, Func<double, double> round)
    {
        var (size, unit) = seconds switch
        {
            < 120 => (1, "s"),
            < 7200 => (60, "min"),
            < 172_800 => (3600, "h"),
            _ => (86_400, "days"),
        };
        double place = Math.Pow(10, Math.Max(Math.Floor(Math.Log10(seconds / size)) - 1, seconds < 1 ? -1 : 0));
        return $"{Numbers.Brief(round(seconds / size / place) * place)} {unit}";
    }

    private string?[] Doubts() =>
    [
        Forecast.CutSettings == 0 ? null
            : $"  The runs of {Numbers.Count(Forecast.CutSettings, "setting")} were cut short, which widens the range. Lower "
                + "max_iterations or max_seconds to bound it.",
        Forecast.EstimateIsCut ? "  The estimate of the noise level was cut short, which widens the range." : null,
        Forecast.Load > NoticeableLoad
            ? $"  The samples took {Numbers.Brief(Numbers.Round(Forecast.Load, 2))} times their processor time, as on a busy "
                + "machine. The upper end allows for that."
            : null,
        Stored is null ? "  Stored jobs are not left out, since looking them up would take too long." : null,
    ];
}
