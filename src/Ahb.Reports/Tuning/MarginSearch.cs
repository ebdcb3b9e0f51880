using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// Moves one setting of the pick until a run misses its goal, and bisects. Only the hardest run is tried at each value. The
/// value that is found then runs in every draw, and a run that misses there takes over as the hardest.
/// </summary>
internal sealed class MarginSearch
{
    private const double Resolution = 1.05;
    private const int FirstBatch = 3;

    private static readonly double[] StepFactors = [.. Enumerable.Range(1, 14).Select(power => (double)(1 << power))];
    private static readonly double[] DeltaFactors = [0.9, 0.75, 0.5, 0.25, 0.1, 0.03];

    private readonly RaceState _state;
    private readonly Margin _margin;
    private readonly double[] _ladder;

    // The hardest first.
    private readonly List<(int Cell, int Repetition)> _runs;
    private bool _passed;

    public MarginSearch(RaceState state, SafeChoice pick, string key, int? iterationCap)
    {
        _state = state;
        _margin = new() { Key = key, Start = pick.Cells.Min(cell => cell.Settings.Number(key)) };
        if (iterationCap is { } cap)
        {
            _margin.IterationCap = cap;
        }

        _ladder = [.. (key == Keys.DeltaFactor ? DeltaFactors : StepFactors).Select(factor => Short(factor * _margin.Start))];
        _runs = [.. pick.Cells
            .SelectMany(cell => cell.Results.Select((run, draw) => (cell.Index, Repetition: draw + 1, run.Work)))
            .OrderByDescending(run => run.Work).Select(run => (run.Index, run.Repetition))];
    }

    public IEnumerable<string> Run()
    {
        _state.Race.Margins.Add(_margin);

        // The values that the hardest run of their time has passed, from the start outward.
        List<double> passed = [_margin.Start];
        while (true)
        {
            double? next = NextValue(passed[^1]);
            double value = next ?? passed[^1];
            if (value == _margin.Start)
            {
                break;
            }

            foreach (string stage in Try(value, next is null ? _runs.Count : 1))
            {
                yield return stage;
            }

            if (!_passed)
            {
                _margin.Miss = value;
                passed.Remove(value);
            }
            else if (next is null)
            {
                break;
            }
            else
            {
                passed.Add(value);
            }
        }

        _margin.Edge = passed[^1];
    }

    private static double Short(double value) => Numbers.Round(value, 3);

    /// <summary>Null when the search is as close as it needs to be, or at the end of its range.</summary>
    private double? NextValue(double good)
    {
        if (!_margin.HasMiss)
        {
            return _ladder.Skip(Array.IndexOf(_ladder, good) + 1).Cast<double?>().FirstOrDefault();
        }

        double ratio = _margin.Miss / good;
        return Math.Max(ratio, 1 / ratio) > Resolution ? Short(good * Math.Sqrt(ratio)) : null;
    }

    // A miss can cost all of max_iterations, so the runs go in growing batches.
    private IEnumerable<string> Try(double value, int count)
    {
        var trial = _margin.Trials.FirstOrDefault(earlier => earlier.Value == value);
        if (trial is null)
        {
            _margin.Trials.Add(trial = new() { Value = value });
        }

        _passed = true;
        for (int done = 0, batch = FirstBatch; done < count && _passed; done += batch, batch *= 2)
        {
            var runs = _runs.GetRange(done, Math.Min(batch, count - done));
            var jobs = runs.ConvertAll(run => _state.Add(JobOf(run, value)));
            trial.Jobs.AddRange([.. jobs.Except(trial.Jobs)]);
            yield return $"the margin of {Keys.NameOf(_margin.Key)}, trying {Numbers.Exact(value)}";
            if (jobs.FindIndex(job => !_state.ReachedGoal(job)) is >= 0 and var missed)
            {
                _passed = false;
                _runs.Remove(runs[missed]);
                _runs.Insert(0, runs[missed]);
            }
        }
    }

    private ExtraJob JobOf((int Cell, int Repetition) run, double value)
    {
        // A default step can differ between problems, and each then grows by the same factor.
        var settings = _state.Study.SettingsAt(run.Cell);
        double own = settings.Number(_margin.Key);
        double changed = _margin.Key == Keys.DeltaFactor || own == _margin.Start ? value : own * value / _margin.Start;
        var job = new ExtraJob
        {
            Cell = run.Cell,
            Repetition = run.Repetition,
            Changes = { new Change { Key = _margin.Key, Value = changed } },
        };
        if (_margin.HasIterationCap && _margin.IterationCap < settings.Number(Keys.MaxIterations))
        {
            job.Changes.Add(new Change { Key = Keys.MaxIterations, Value = _margin.IterationCap });
        }

        return job;
    }
}
