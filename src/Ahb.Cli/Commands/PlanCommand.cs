using System.CommandLine;
using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb plan: shows what a study expands to.</summary>
internal static class PlanCommand
{
    private const int MostValuesShown = 12;

    private static readonly Option<bool> Json = new("--json") { Description = "Print the plan as JSON." };
    private static readonly Option<bool> Time =
        new("--time") { Description = "Also say how long it will take here, from a few seconds of sample runs." };

    public static Command Create()
    {
        var command = new Command("plan", "Check a study and count its jobs, without storing anything.")
        {
            Options.Study, Json, Time, Options.Jobs, Options.Plugins, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(PlanAsync);
        return command;
    }

    private static async Task PlanAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Options.Needs(parsed, Options.Jobs, Time);
        Options.Excludes(parsed, NetworkOptions.Cluster, Time);
        if (Options.JobsOf(parsed) == 0)
        {
            throw new BadInputException("--jobs 0 leaves nobody to run the jobs. Use 1 or more.");
        }

        var loaded = await StudyArgument.LoadAsync(parsed, toSolve: parsed.GetValue(Time), cancellation);
        using var plugins = loaded.Catalog;
        if (!parsed.GetValue(Json))
        {
            PrintText(loaded);
        }

        var time = parsed.GetValue(Time) ? await PlannedTime.MeasureAsync(parsed, loaded, cancellation) : null;
        if (parsed.GetValue(Json))
        {
            PrintJson(loaded, time);
        }
        else if (time is not null)
        {
            Console.WriteLine(string.Join('\n', time.Lines()));
        }
    }

    private static void PrintText(LoadedStudy loaded)
    {
        var study = loaded.Study;
        Console.WriteLine($"{study.Name}: {Numbers.Count(study.JobCount, "job")} "
            + $"({Numbers.Count(study.CellCount, "setting")} x {Numbers.Count(study.Repetitions, "repetition")})");
        foreach (var axis in study.Axes)
        {
            string values = string.Join(", ", axis.Values.Take(MostValuesShown).Select(value => value.Display));
            string more = axis.Values.Count > MostValuesShown
                ? $", ... {axis.Values[^1].Display} ({axis.Values.Count} values)"
                : "";
            Console.WriteLine($"  {axis.Key,-30}{values}{more}");
        }

        foreach (var keys in study.Ties.Groups)
        {
            Console.WriteLine($"  {Keys.Together,-30}{string.Join(" with ", keys)}");
        }
    }

    private static void PrintJson(LoadedStudy loaded, PlannedTime? time)
    {
        using var output = Console.OpenStandardOutput();
        using var json = new Utf8JsonWriter(output, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("jobs", loaded.Study.JobCount);
        json.WriteString("name", loaded.Study.Name);
        json.WriteNumber("settings", loaded.Study.CellCount);
        json.WriteNumber("repetitions", loaded.Study.Repetitions);
        json.WriteStartObject("axes");
        foreach (var axis in loaded.Study.Axes)
        {
            WriteArray(json, axis.Key, axis.Values);
        }

        json.WriteEndObject();
        json.WritePropertyName(Keys.Together);
        JsonSerializer.Serialize(json, loaded.Study.Ties.Groups);
        WriteArray(json, "warnings", loaded.Warnings.Select(warning => (Value)warning));
        time?.Write(json);
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    private static void WriteArray(Utf8JsonWriter json, string name, IEnumerable<Value> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (value.HasFlag)
            {
                json.WriteBooleanValue(value.Flag);
            }
            else if (value.HasNumber && double.IsFinite(value.Number))
            {
                json.WriteNumberValue(value.Number);
            }
            else
            {
                json.WriteStringValue(value.Display);
            }
        }

        json.WriteEndArray();
    }
}
