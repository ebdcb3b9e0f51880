using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The first draw's histories and solutions, as many as a page can hold, the featured ones first.</summary>
internal sealed class PageDetails
{
    private const int MostHistories = 1000;
    private const int MostPictureBytes = 3_000_000;

    private readonly Analysis _analysis;
    private readonly IReadOnlyList<CellSummary> _cells;
    private readonly SortedDictionary<int, (int Row, JobResult Run)> _histories = [];
    private readonly SortedList<int, (int Row, Thumbnail Picture, FitThumbnails? Fit)> _solutions = [];
    private readonly OrderedDictionary<string, Thumbnail?> _truths = [];
    private int _pictureBytes;

    public PageDetails(Analysis analysis, IReadOnlyList<CellSummary> cells, IReadOnlyList<string> featured)
    {
        _analysis = analysis;
        _cells = cells;
        var wanted = cells.Index()
            .OrderBy(row =>
                (!featured.Contains(row.Item.Method), row.Item.Scenario != analysis.MainScenario, row.Item.Settings.NoiseLevel))
            .Take(MostHistories)
            .Select((row, rank) => (Cell: row.Item.Index, Row: row.Index, Rank: rank))
            .ToDictionary(row => row.Cell);
        foreach (var (job, run) in analysis.Results.WithDetails(index => wanted.ContainsKey(index / analysis.Study.Repetitions)))
        {
            if (job.Repetition == 1)
            {
                Keep(wanted[job.Cell.Index].Rank, wanted[job.Cell.Index].Row, run);
            }
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.Objects("histories", _histories.Values, kept => WriteHistory(json, kept.Row, kept.Run));
        json.Objects("solutions", _solutions.Values, kept =>
        {
            json.WriteNumber("cell", kept.Row);
            json.WriteString("problem", ProblemOf(kept.Row));
            kept.Picture.Write(json);
            kept.Fit?.Write(json);
        });
        var shown = _solutions.Values.Select(kept => ProblemOf(kept.Row)).ToHashSet();
        json.Objects("truths", _truths.Where(truth => truth.Value is not null && shown.Contains(truth.Key)), truth =>
        {
            json.WriteString("problem", truth.Key);
            truth.Value!.Write(json);
        });
    }

    private static int BytesOf((int Row, Thumbnail Picture, FitThumbnails? Fit) kept) =>
        kept.Picture.Bytes + (kept.Fit?.Bytes ?? 0);

    private string ProblemOf(int row) => _cells[row].Settings.Identity(key => Keys.TableOf(key) is "problem" or "data");

    private void Keep(int rank, int row, JobResult run)
    {
        bool hasRoom = _pictureBytes < MostPictureBytes || rank < _solutions.Keys[^1];
        if (hasRoom && run.Status != JobStatus.Diverged && Thumbnail.Of(run.ReadSolution()) is { } picture
            && _solutions.TryAdd(rank, (row, picture, FitThumbnails.Of(run.ReadFit()))))
        {
            _pictureBytes += BytesOf(_solutions[rank]);
            KeepTruth(row, run);
            DropLeastWanted();
        }

        run.ClearEncodedSolution();
        run.ClearEncodedFit();
        run.Truth = null;
        if (run.HasEncodedHistory)
        {
            _histories[rank] = (row, run);
        }
    }

    private void KeepTruth(int row, JobResult run)
    {
        if (!_truths.ContainsKey(ProblemOf(row)))
        {
            var truth = _truths[ProblemOf(row)] = Thumbnail.Of(_analysis.Results.TruthOf(_cells[row].Settings, run));
            _pictureBytes += truth?.Bytes ?? 0;
        }
    }

    private void DropLeastWanted()
    {
        while (_solutions.Count > 1 && _pictureBytes - BytesOf(_solutions.Values[^1]) >= MostPictureBytes)
        {
            int row = _solutions.Values[^1].Row;
            _pictureBytes -= BytesOf(_solutions.Values[^1]);
            _solutions.RemoveAt(_solutions.Count - 1);
            string problem = ProblemOf(row);
            if (!_solutions.Values.Any(kept => ProblemOf(kept.Row) == problem) && _truths.Remove(problem, out var truth))
            {
                _pictureBytes -= truth?.Bytes ?? 0;
            }
        }
    }

    private void WriteHistory(Utf8JsonWriter json, int row, JobResult run)
    {
        // The history has absolute errors, and the page shows the same measure throughout.
        double scale = _analysis.ErrorMeasure == Measure.RelativeError && run.RelativeError / run.Error is { } ratio
            && double.IsFinite(ratio) ? ratio : ScaleFromCell(_cells[row]);
        var history = run.ReadHistory()!;
        json.WriteNumber("cell", row);
        json.Rounded("goal", [_cells[row].Settings.ResidualGoal(run)]);
        json.Exact("iteration", history.Iteration.Select(number => (double)number));
        bool timesCompare = _analysis.Results.ComparableSeconds(run) is not null;
        json.Rounded("seconds", history.Seconds.Select(seconds => timesCompare ? seconds : double.NaN));
        json.Rounded("residual", history.Residual);
        json.Rounded("error", history.Error.Select(error => error * scale));
        json.Rounded("beta", history.Beta);
    }

    // A diverged run's errors are infinite, so another run of the same problem has to give the truth's norm.
    private double ScaleFromCell(CellSummary cell) => _analysis.ErrorMeasure != Measure.RelativeError ? 1 : _cells
        .Where(other => other.Scenario == cell.Scenario)
        .SelectMany(other => other.Results)
        .Select(run => run.RelativeError / run.Error ?? double.NaN)
        .FirstOrDefault(double.IsFinite, double.NaN);
}
