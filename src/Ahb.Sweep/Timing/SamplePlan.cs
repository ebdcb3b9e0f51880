namespace Ahb.Sweep;

/// <summary>
/// Decides which setting to run next. Half of the time goes to the settings least like any that ran, to find surprises, and
/// half to those that leave the total most in doubt.
/// </summary>
internal sealed class SamplePlan
{
    private const int MostCells = 1000;
    private const int MostDraws = 30;
    private const double FirstCutSeconds = 0.05;
    private const double CutGrowth = 4;
    private const double KindDistance = 2;

    private readonly (string Key, bool IsOrdered, Dictionary<Value, double> Places)[] _axes;
    private readonly Dictionary<SampledCell, double[]> _places;
    private double _exploringLead;

    /// <param name="study">The study.</param>
    /// <param name="drawsLeft">How many of a cell's jobs have yet to run.</param>
    public SamplePlan(Study study, Func<int, int> drawsLeft)
    {
        // A fixed stride could keep step with an axis, and so miss most of its values.
        int[] open = [.. Enumerable.Range(0, study.CellCount).Where(cell => drawsLeft(cell) > 0)];
        var random = new Random(1);
        Stride = Math.Max(open.Length / (double)MostCells, 1);
        int[] taken = Stride == 1 ? open
            : [.. Enumerable.Range(0, MostCells).Select(at => open[(int)((at + random.NextDouble()) * Stride)]).Distinct()];
        (Jobs, OpenCells) = (open.Sum(drawsLeft), open.Length);
        double share = (double)Jobs / taken.Sum(drawsLeft);
        Cells = [.. taken.Select(cell => new SampledCell(study.SettingsAt(cell), share * drawsLeft(cell), drawsLeft(cell)))];
        _axes = [.. study.Axes.Where(axis => axis.Values.Count > 1 && axis.Key != Keys.Label).Select(Placed)];
        _places = Cells.ToDictionary(cell => cell, cell => Array.ConvertAll(
            _axes, axis => cell.Settings.Find(axis.Key) is { } value ? axis.Places.GetValueOrDefault(value) : double.NaN));
    }

    public int Jobs { get; }

    /// <summary>The number of settings that have jobs left.</summary>
    public int OpenCells { get; }

    /// <summary>Those settings, or a sample of them.</summary>
    public IReadOnlyList<SampledCell> Cells { get; }

    /// <summary>How many settings each of <see cref="Cells"/> stands for.</summary>
    public double Stride { get; }

    /// <summary>Null if no run that fits in this processor time would tell more.</summary>
    public Sample? Next(double secondsLeft)
    {
        var idle = Cells.Where(cell => !cell.IsRunning).ToList();
        var unlike = idle.Where(cell => !cell.IsSampled).MaxBy(cell => cell.Distance);
        var doubtful = _exploringLead > 0 || unlike is null
            ? idle.Where(cell => WouldTellMore(cell, secondsLeft)).MaxBy(cell => cell.Jobs * cell.JobSeconds.Width)
            : null;
        if ((doubtful ?? unlike) is not { } next)
        {
            return null;
        }

        next.IsRunning = true;
        return new(next, CutFor(next, secondsLeft), IsExploring: doubtful is null);
    }

    /// <summary>Takes a sample's result, which is null if it gave none.</summary>
    public void Add(Sample sample, double spent, Action<SampledCell>? record)
    {
        bool wasSampled = sample.Cell.IsSampled;
        record?.Invoke(sample.Cell);
        sample.Cell.IsRunning = false;
        _exploringLead += sample.IsExploring ? spent : -spent;
        foreach (var other in Cells.Where(other => !wasSampled && sample.Cell.IsSampled && !other.IsSampled))
        {
            other.Meet(sample.Cell, Distance(_places[other], _places[sample.Cell]));
        }
    }

    private static bool WouldTellMore(SampledCell cell, double secondsLeft) =>
        cell.CutAt is { } cut ? 2 * cut < secondsLeft
        : cell.WholeRuns < Math.Min(cell.Draws, MostDraws) && (!cell.IsSampled || 2 * cell.JobSeconds.High < secondsLeft);

    private static double CutFor(SampledCell cell, double secondsLeft) =>
        cell.CutAt is { } cut ? Math.Min(Math.Max(CutGrowth * cut, Math.Min(cell.JobSeconds.Low, secondsLeft / 2)), secondsLeft)
        : cell.WholeRuns > 0 ? Math.Max(2 * cell.JobSeconds.High, FirstCutSeconds)
        : FirstCutSeconds;

    // Numbers lie from 0 to 1 by their rank. Any two words are 1 apart, and two kinds further.
    private static (string, bool, Dictionary<Value, double>) Placed(Axis axis)
    {
        bool isOrdered = axis.Values.All(value => value.HasNumber);
        return (axis.Key, isOrdered, axis.Values.OrderBy(value => value.Number).Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index / (axis.Values.Count - 1.0)));
    }

    private double Distance(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            if (Math.Abs(a[i] - b[i]) is > 0 and var gap)
            {
                sum += _axes[i].IsOrdered ? gap : Keys.NameOf(_axes[i].Key) == "kind" ? KindDistance : 1;
            }
        }

        return sum;
    }
}

/// <summary>A run to make, and the processor time after which to cut it short.</summary>
internal sealed record Sample(SampledCell Cell, double CutAt, bool IsExploring);
