using System.IO.Compression;
using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What the page's scripts draw: JSON, column by column, compressed. study.js reads it.</summary>
internal sealed class PageData(Analysis analysis, Utf8JsonWriter json)
{
    // Keeps the page within about 15 MB.
    private const int MostCells = 150_000;

    private readonly List<BaselineComparison> _rows = [.. analysis.Comparisons.Take(MostCells)];
    private readonly IReadOnlyList<string> _featured = Featured.Of(analysis);

    public static string Encode(Analysis analysis, IReadOnlyList<AxisEffect> effects)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionLevel.Optimal))
        using (var json = new Utf8JsonWriter(zip, new() { SkipValidation = true }))
        {
            new PageData(analysis, json).Write(effects);
        }

        return Convert.ToBase64String(bytes.ToArray());
    }

    private void Write(IReadOnlyList<AxisEffect> effects)
    {
        json.WriteStartObject();
        json.WriteString("name", analysis.Study.Name);
        json.WriteString("draws", Words.Draws(analysis.Cells));
        json.WriteString("goodRunsTitle", Words.GoodRunsTitle(analysis.Cells));
        json.WriteNumber("allCells", analysis.Cells.Count);
        json.WriteNumber("mainCell", _rows.FindIndex(row => row.Cell == analysis.MainCell));
        json.WriteString("errorName", Words.Of(analysis.ErrorMeasure));
        json.WriteString("noiseName", analysis.Study.Axes.Any(axis => axis.Key == Keys.RelativeNoise)
            ? "relative noise"
            : "noise δ");
        json.WriteBoolean("isScan", analysis.Cells.All(cell => cell.Settings.Text(Keys.Problem) == "tomography"));
        json.WriteBoolean("isBlur", analysis.Cells.All(cell => cell.Settings.Text(Keys.Problem) == "blur"));
        json.WriteString("stepNote", StepNote.Of(analysis));
        json.WriteString("tiedNote", TiedSettings.Note(analysis, analysis.Naming));
        json.Texts("featured", _featured);
        json.Objects("colours", Colours.ByFamily(analysis), entry =>
        {
            json.WriteString("family", entry.Key);
            json.WriteString("colour", entry.Value);
        });
        PageTradeOffs.Write(analysis, json);
        if (analysis.Study.Race is { } race)
        {
            new PageRace(analysis, race, json).Write();
        }

        json.Objects("axes", SweptKeys(), WriteAxis);
        WriteColumns();
        json.Objects("effects", effects, WriteEffect);
        WriteProfiles();
        new PageDetails(analysis, _rows.ConvertAll(row => row.Cell), _featured).Write(json);
        json.WriteEndObject();
    }

    private IEnumerable<string> SweptKeys() => analysis.Cells.Select(cell => cell.Family).Distinct()
        .SelectMany(analysis.Naming.KeysOf).Distinct().Concat(analysis.Naming.SharedKeys);

    private void WriteAxis(string key)
    {
        var values = _rows.ConvertAll(row => row.Cell.Settings.Find(key));
        var distinct = values.OfType<Value>().Distinct().OrderBy(value => value.Number).ToList();
        var positions = distinct.Index().ToDictionary(entry => entry.Item, entry => (double)entry.Index);
        json.WriteString("key", key);
        json.WriteString("name", analysis.Naming.OfAxis(key));
        json.WriteBoolean("shared", analysis.Naming.SharedKeys.Contains(key));
        json.Texts("values", distinct.Select(value => analysis.Naming.Of(key, value)));
        json.Exact("positions", values.Select(value => value is null ? -1 : positions[value]));
    }

    private void WriteColumns()
    {
        var recommended = (analysis.Recommendation.Recommended?.Cells ?? []).ToHashSet();
        var fragile =
            analysis.Study.Grid.Choices.Select(choice => analysis.CellsOf(choice, analysis.Recommendation.Overall.Judged))
            .Where(cells => cells.Any(cell => !cell.IsAlwaysGood)).SelectMany(cells => cells.Where(cell => cell.IsAlwaysGood))
            .ToHashSet();
        json.WriteStartObject("columns");
        json.Texts("family", _rows.Select(row => row.Cell.Family));
        json.Texts("method", _rows.Select(row => row.Cell.Method));
        json.Texts("scenario", _rows.Select(row => row.Cell.Scenario));
        json.Texts("verdict", _rows.Select(row => row.Outcome));
        json.Exact("noise", _rows.Select(row => analysis.Naming.Level(row.Cell.Settings)));
        json.Exact("runs", _rows.Select(row => (double)row.Cell.Runs));
        json.Exact("missed", _rows.Select(row => (double)(row.Cell.Runs - row.Cell.GoodRuns)));
        json.Exact("recommended", _rows.Select(row => recommended.Contains(row.Cell) ? 1.0 : 0));
        json.Exact("missesElsewhere", _rows.Select(row => fragile.Contains(row.Cell) ? 1.0 : 0));
        json.Exact("aboveLimit", _rows.Select(row => row.Cell.IsPastLimit ? 1.0 : 0));
        WriteSpread("iterations", Measure.Iterations);
        WriteFigure("work", row => row.Cell[Measure.Work]?.Median);
        WriteSpread("seconds", Measure.Seconds);
        WriteSpread("error", analysis.ErrorMeasure);
        WriteSpread("residual", Measure.Residual);
        WriteRatio("speedUp", row => row.IterationSpeedUp);
        WriteRatio("timeSpeedUp", row => row.TimeSpeedUp);
        WriteColumn("withoutMomentum", row => row.Cell.ShareWithoutMomentum);
        WriteColumn("atCap", row => row.Cell.ShareAtCap);
        WriteColumn("errorRate", row => analysis.SeriesOf(row.Cell).ErrorRate);
        json.WriteEndObject();
    }

    private void WriteSpread(string name, Measure measure)
    {
        WriteFigure(name, row => row.Cell[measure]?.Median);
        WriteFigure($"{name}Low", row => row.Cell.HasSpread ? row.Cell[measure]?.Lower : null);
        WriteFigure($"{name}High", row => row.Cell.HasSpread ? row.Cell[measure]?.Upper : null);
    }

    private void WriteRatio(string name, Func<BaselineComparison, Ratio?> read)
    {
        WriteFigure(name, row => read(row)?.Median);
        WriteFigure($"{name}Low", row => row.Cell.HasSpread ? read(row)?.Low : null);
        WriteFigure($"{name}High", row => row.Cell.HasSpread ? read(row)?.High : null);
    }

    private void WriteFigure(string name, Func<BaselineComparison, double?> read) => json.Brief(name, _rows.Select(read));

    private void WriteColumn(string name, Func<BaselineComparison, double?> read) => json.Rounded(name, _rows.Select(read));

    private void WriteEffect(AxisEffect effect)
    {
        json.WriteString("family", effect.Family);
        json.WriteString("axis", analysis.Naming.OfAxis(effect.Key));
        json.Rounded("figures", [effect.Iterations, effect.Error, effect.DecidesConvergence]);
    }

    // The work ranks choices, and the page has one kind of error throughout.
    private Measure Shown(Measure measure) =>
        measure == Measure.Iterations ? Measure.Work : measure == Measure.Error ? analysis.ErrorMeasure : measure;

    private void WriteProfiles()
    {
        var groups = PerformanceProfile.GroupsOf(analysis);
        var recommendation = analysis.Recommendation;
        Measure[] errors = recommendation.HasSeveralProblems && recommendation.Evidence.HasErrors ? [Measure.Error] : [];
        Measure[] measures =
            [.. groups.Select(group => group.Measure).Concat(errors).Distinct().Select(Shown), Measure.Seconds];
        json.Texts("leftOut", analysis.Cells.Select(cell => cell.Family).Distinct()
            .Where(family => groups.Exists(group => analysis.IsLeftOut(family, group.Scenario))));
        bool enough = groups.Count * (analysis.DrawsNoise ? analysis.Study.Repetitions : 1) > 1;
        json.Objects(
            "profiles", measures.Where(_ => enough).SelectMany(_ => _featured, (measure, method) => (measure, method)), line =>
        {
            var profile = PerformanceProfile.Of(analysis, line.method, line.measure);
            json.WriteString("measure", Words.Of(line.measure));
            json.WriteString("method", line.method);
            json.Rounded("factors", profile.Factors);
            json.Rounded("shares", profile.Shares);
        });
    }
}
