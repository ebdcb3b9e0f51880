namespace Ahb.Sweep;

/// <summary>One setting of a study with the time of one of its jobs: measured, or else inferred from similar settings.</summary>
/// <param name="settings">The setting.</param>
/// <param name="jobs">The jobs that it stands for.</param>
/// <param name="draws">How many of its own draws are left.</param>
internal sealed class SampledCell(Settings settings, double jobs, int draws)
{
    private const int MostNeighbours = 3;

    private readonly List<(double Distance, SampledCell Cell)> _nearest = [];
    private readonly double _effort = JobOrder.GuessEffort(settings);
    private readonly double _mostSeconds = settings.Number(Keys.MaxSeconds);
    private double _wholeSeconds;
    private TimeRange _measured;

    public Settings Settings => settings;

    public double Jobs => jobs;

    public int Draws => draws;

    /// <summary>The draws that ran to their ends.</summary>
    public int WholeRuns { get; private set; }

    /// <summary>The processor time after which its last run was cut short; null if that ran to its end.</summary>
    public double? CutAt { get; private set; }

    public bool IsSampled => WholeRuns > 0 || CutAt is not null;

    public bool IsRunning { get; set; }

    /// <summary>The processor time of one step; 0 before it has run.</summary>
    public double StepSeconds { get; set; }

    /// <summary>How unlike the nearest sampled setting it is.</summary>
    public double Distance => IsSampled ? 0 : _nearest.Count > 0 ? _nearest[0].Distance : double.MaxValue;

    /// <summary>A plugin's wall time as a multiple of its processor time, since it may wait for a device. Else 1.</summary>
    public double Waiting { get; set; } = 1;

    public TimeRange JobSeconds => (IsSampled ? Measured : Inferred()).AtMost(_mostSeconds);

    private TimeRange Measured => _measured with { High = _measured.High * Waiting };

    public void AddWhole(double seconds)
    {
        (_wholeSeconds, WholeRuns, CutAt) = (_wholeSeconds + seconds, WholeRuns + 1, null);

        // The draws that did not run may take longer or less.
        double unseen = 1 - Math.Min(WholeRuns / jobs, 1);
        _measured = TimeRange.Exactly(_wholeSeconds / WholeRuns).Widened(1 + (0.3 * unseen / Math.Sqrt(WholeRuns)));
    }

    public void AddCut(double at, TimeRange whole) =>
        (CutAt, _measured) = (at, 1.0 / (WholeRuns + 1) * (whole + TimeRange.Exactly(_wholeSeconds)));

    /// <summary>Learns that another setting has been sampled.</summary>
    public void Meet(SampledCell sampled, double distance)
    {
        int place = _nearest.FindIndex(near => near.Distance > distance);
        _nearest.Insert(place < 0 ? _nearest.Count : place, (distance, sampled));
        _nearest.RemoveRange(Math.Min(MostNeighbours, _nearest.Count), Math.Max(_nearest.Count - MostNeighbours, 0));
    }

    // The guess of the effort knows the size, the noise and the momentum, but only roughly, so half of it may be all there is.
    private TimeRange Inferred()
    {
        var (low, high) = (double.PositiveInfinity, 0.0);
        foreach (var (_, other) in _nearest.Where(near => near.Distance <= 2 * Distance))
        {
            double ratio = _effort / other._effort;
            low = Math.Min(low, other.Measured.Low * Math.Min(ratio, Math.Sqrt(ratio)));
            high = Math.Max(high, other.Measured.High * Math.Max(ratio, Math.Sqrt(ratio)));
        }

        return _nearest.Count == 0 ? new(0, double.PositiveInfinity) : new TimeRange(low, high).Widened(1 + Distance);
    }
}
