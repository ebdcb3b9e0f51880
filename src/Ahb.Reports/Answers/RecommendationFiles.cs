using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>recommendation.json and recommended.toml.</summary>
public static class RecommendationFiles
{
    public const string Json = "recommendation.json";
    public const string Toml = "recommended.toml";

    private const int LongestStem = 68;

    public static void WriteJson(Analysis analysis, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            new Writer(analysis, json).Write();
        }

        stream.Write("\n"u8);
    }

    /// <summary>The study with the recommended choice alone, to stand in a folder; null if none is recommended.</summary>
    internal static string? StudyOfPick(Analysis analysis, string folder, InputPlace inputs)
    {
        string name = analysis.Study.Name;

        // Under the same name, its results would take the place of the whole study's in the output.
        return analysis.Recommendation.Recommended is not { } pick ? null
            : $"# The study '{name}' with its recommended choice alone. What it leaves out has its default.\n"
                + inputs.Point(new StudyText(analysis.Study).KeepOnly(pick.Choice), folder)
                    .Rename($"{name[..Math.Min(name.Length, LongestStem)]}-recommended");
    }

    private sealed class Writer(Analysis analysis, Utf8JsonWriter json)
    {
        private readonly Recommendation _recommendation = analysis.Recommendation;
        private readonly IReadOnlyList<Column> _columns = RunsTable.Of(analysis).Columns;

        public void Write()
        {
            json.WriteStartObject();
            json.WriteString("study", analysis.Study.Name);
            json.WriteBoolean("finished", analysis.Results.IsFinished);
            WritePicks(_recommendation.Overall, _recommendation.Recommended, _recommendation.BeyondTheory);
            json.Objects("answers", _recommendation.Parts, part =>
            {
                WriteObject("for", part.Scope);
                WritePicks(part.Answer, part.Answer.Recommended, part.Answer.BeyondTheory);
            });
            if (analysis.Study.Race is not null)
            {
                new RaceJson(analysis, json, (name, choice) => WriteObject(name, choice.Stated.Entries)).Write();
            }

            json.Texts("text", AnswerText.Lines(analysis));
            json.WriteEndObject();
        }

        private void WritePicks(Answer answer, SafeChoice? recommended, SafeChoice? beyondTheory)
        {
            WriteChoice("recommended", recommended);
            WriteChoice("beyond_theory", beyondTheory);
            WriteChoice("fastest", answer.Fastest);
            WriteChoice("most_accurate", answer.MostAccurate);
            json.Objects("set_aside", answer.SetAside, situation => WriteSettings(situation.Settings.Entries));
        }

        private void WriteChoice(string name, SafeChoice? choice)
        {
            if (choice is null)
            {
                json.WriteNull(name);
                return;
            }

            WriteObject(name, ChoiceSettings.Of(choice));
        }

        private void WriteObject(string name, IEnumerable<KeyValuePair<string, Value>> settings)
        {
            json.WriteStartObject(name);
            WriteSettings(settings);
            json.WriteEndObject();
        }

        private void WriteSettings(IEnumerable<KeyValuePair<string, Value>> settings)
        {
            foreach (var (key, value) in settings)
            {
                json.WritePropertyName(
                    _columns.FirstOrDefault(column => column.Key == key)?.Name ?? analysis.Naming.ColumnOf(key));
                if (value.HasFlag || (value.HasNumber && double.IsFinite(value.Number)))
                {
                    json.WriteRawValue(value.Display, skipInputValidation: true);
                }
                else
                {
                    json.WriteStringValue(value.Display);
                }
            }
        }
    }
}
