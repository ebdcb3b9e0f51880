using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The rounds, the choices and the margins of a raced study, for race.js.</summary>
internal sealed class PageRace(Analysis analysis, Race race, Utf8JsonWriter json)
{
    private const int MostDropped = 3000;

    private readonly RaceText _text = new(analysis, analysis.Naming);

    public void Write()
    {
        json.WriteStartObject("race");
        json.Objects("rounds", race.Rounds, round =>
        {
            json.WriteNumber("choices", round.Choices);
            json.WriteNumber("draws", round.Draws);
            json.WriteBoolean("repechage", round.IsRepechage);
        });
        WriteFirstDraw();
        var margins = analysis.Recommendation.Recommended is { } pick ? new MarginText(analysis, pick, analysis.Naming) : null;
        json.Objects("margins", race.Margins.Where(_ => margins is not null), margin => WriteMargin(margin, margins!));
        json.WriteEndObject();
    }

    // The first draw is the only one that every choice has run.
    private void WriteFirstDraw()
    {
        var (grid, results) = (analysis.Study.Grid, analysis.Results);
        var situations = grid.Situations.Where(situation => !race.SetAside.Contains(situation.Index)).ToList();
        var points = grid.Choices.Select(choice => (Choice: choice, Runs: situations
                .Select(situation => choice.CellIn(situation) is { } cell ? results.OfCell(cell)[0] : null)
                .Where((run, at) => run?.ReachedGoal(situations[at].Settings.RunsToLimit) == true).OfType<JobResult>().ToList()))
            .Where(point => point.Runs.Count == situations.Count && situations.Count > 0).ToList();
        int stride = (points.Count / MostDropped) + 1;
        json.WriteNumber("situations", situations.Count);
        json.Objects("choices", points.Where((point, at) => at % stride == 0 || _text.DrawsOf(point.Choice) > 1), point =>
        {
            double? Mean(Func<JobResult, double?> read) => point.Runs.TrueForAll(run => read(run) > 0)
                ? Math.Exp(point.Runs.Average(run => Math.Log(read(run)!.Value)))
                : null;
            json.WriteString("name", analysis.Naming.Of(point.Choice));
            json.WriteString("fate", point.Choice == analysis.Recommendation.Recommended?.Choice
                ? "recommended"
                : _text.FateOf(point.Choice).ToString().ToLowerInvariant());
            json.WriteNumber("draws", _text.DrawsOf(point.Choice));
            json.Rounded("figures", [Mean(run => run.Work), Mean(run => run.RelativeError ?? run.Error)]);
        });
    }

    private void WriteMargin(Margin margin, MarginText text)
    {
        json.WriteString("name", analysis.Naming.Of(margin.Key));
        json.Rounded("marks", [margin.Start, margin.HasEdge ? margin.Edge : null, text.LimitOf(margin)]);
        json.Objects("trials", text.OutcomesOf(margin).OrderBy(trial => trial.Value), trial =>
        {
            json.WriteNumber("value", trial.Value);
            json.WriteNumber("runs", trial.Runs);
            json.WriteNumber("misses", trial.Misses);
            json.Rounded("factors", [trial.WorkFactor, trial.ErrorFactor]);
        });
    }
}
