using System.Text.Json;

namespace Ahb.Reports;

/// <summary>The points of the page's plot of error against work: for the whole study, and for its first situations.</summary>
internal static class PageTradeOffs
{
    private const int MostSituations = 24;
    private const int MostPoints = 1000;

    public static void Write(Analysis analysis, Utf8JsonWriter json)
    {
        var (evidence, overall) = (analysis.Recommendation.Evidence, analysis.Recommendation.Overall);
        var single = overall.Judged.Where(_ => overall.Judged.Count > 1).Take(MostSituations)
            .Select(situation =>
                (Name: analysis.Naming.Of(situation), Answer: new Answer(evidence, overall.Choices, [situation])));
        json.Objects("tradeOffs", single.Prepend((Name: "all, each choice at its worst", Answer: overall)), part =>
        {
            var tradeOff = TradeOff.Of(part.Answer, evidence);
            int stride = (tradeOff.Points.Count / MostPoints) + 1;
            json.WriteString("name", part.Name);
            json.WriteBoolean("relative", tradeOff.IsRelative);
            json.Objects(
                "points",
                tradeOff.Points.Where((point, at) => point.IsEfficient || IsPick(analysis, point) || at % stride == 0),
                point => Write(analysis, json, point));
        });
    }

    private static bool IsPick(Analysis analysis, TradeOffPoint point) =>
        point.Choice.Choice == analysis.Recommendation.Recommended?.Choice;

    private static void Write(Analysis analysis, Utf8JsonWriter json, TradeOffPoint point)
    {
        json.WriteString("name", analysis.Naming.Of(point.Choice.Choice));
        json.WriteString("family", point.Choice.Choice.Stated.Family);
        json.WriteNumber("work", Math.Min(point.Work, double.MaxValue));
        json.WriteNumber("error", Math.Min(point.Error, double.MaxValue));
        json.WriteBoolean("efficient", point.IsEfficient);
        json.WriteBoolean("recommended", IsPick(analysis, point));
        json.WriteBoolean("pastLimit", point.Choice.IsPastLimit);
    }
}
