using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What recommendation.json has for a raced study alone.</summary>
internal sealed class RaceJson(Analysis analysis, Utf8JsonWriter json, Action<string, Choice> writeChoice)
{
    private readonly Race _race = analysis.Study.Race!;

    public void Write()
    {
        var board = new Scoreboard(analysis.Results);
        json.WriteNumber("work", board.Work);
        json.WriteNumber("grid_work", Math.Round(board.GridWork));
        WriteMargins();
        json.Objects("turned_down", _race.Confirmations.Where(tried => tried.HasFailed),
            tried => writeChoice("choice", analysis.Study.Grid.Choices[tried.Choice]));
        if (_race.Standing is { } fresh)
        {
            WriteConfirmation(new(analysis, fresh, analysis.Naming));
        }
        else
        {
            json.WriteNull("confirmation");
        }
    }

    private void WriteMargins()
    {
        var text = analysis.Recommendation.Recommended is { } pick ? new MarginText(analysis, pick, analysis.Naming) : null;
        Margin? Find(string key) => _race.Margins.FirstOrDefault(margin => margin.Key == key && margin.HasEdge);
        json.WriteStartObject("margins");
        WriteNumber("mu0_max", Find(Keys.Mu0)?.Edge);
        WriteNumber("mu0_limit", Find(Keys.Mu0) is { } step ? text?.LimitOf(step) : null);
        WriteNumber("delta_factor_min", Find(Keys.DeltaFactor)?.Edge);
        foreach (var other in _race.Margins.Where(margin => margin is { Key: not (Keys.Mu0 or Keys.DeltaFactor), HasEdge: true }))
        {
            WriteNumber($"{Keys.NameOf(other.Key)}_max", other.Edge);
        }

        WriteNumber("max_iterations", _race.Margins.FirstOrDefault(margin => margin.HasIterationCap)?.IterationCap);
        var trials = _race.Margins.SelectMany(margin => text?.OutcomesOf(margin) ?? [], (margin, trial) => (margin, trial));
        json.Objects("tried", trials, tried =>
        {
            json.WriteString("key", Keys.NameOf(tried.margin.Key));
            json.WriteNumber("value", tried.trial.Value);
            json.WriteNumber("runs", tried.trial.Runs);
            json.WriteNumber("misses", tried.trial.Misses);
        });
        json.WriteEndObject();
    }

    private void WriteConfirmation(ConfirmationText fresh)
    {
        json.WriteStartObject("confirmation");
        json.WriteNumber("draws", fresh.Draws);
        if (fresh.Rival is { } rival)
        {
            writeChoice("against", rival);
        }

        foreach (var (name, measure) in new[] { ("work_ratio", Measure.Work), ("error_ratio", Measure.Error) })
        {
            var ratio = fresh.Compare(measure);
            WriteNumber(name, ratio?.Median);
            WriteNumber($"{name}_low", ratio?.Low);
            WriteNumber($"{name}_high", ratio?.High);
        }

        json.WriteEndObject();
    }

    private void WriteNumber(string name, double? number)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(number is { } known && double.IsFinite(known) ? Numbers.Exact(known) : "null");
    }
}
