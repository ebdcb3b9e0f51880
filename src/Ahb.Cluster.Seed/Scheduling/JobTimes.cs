using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>How long a study's jobs will take: as their cell's earlier draws did, or else by their guessed effort.</summary>
internal sealed class JobTimes
{
    /// <summary>What a job costs beside its iterations; it keeps a batch of instant jobs finite.</summary>
    public const double OverheadSeconds = 30e-6;

    private const double UnknownSeconds = 1;

    // A guess can be off by a factor of 20, so a few short jobs say nothing of far longer ones.
    private const int JobsThatAverageOut = 30;
    private const double LongestExtrapolation = 5;

    private readonly Study _study;
    private readonly CellTimes[] _cells;
    private int _jobsDone;
    private double _effortDone;
    private double _secondsDone;
    private double _latestSeconds = UnknownSeconds;

    // What is left, split by whether the cell has been timed.
    private double _timedSecondsLeft;
    private double _untimedEffortLeft;

    public JobTimes(Study study, JobOrder order, IEnumerable<int> waiting)
    {
        _study = study;
        _cells = [.. Enumerable.Range(0, study.CellCount).Select(cell => new CellTimes { Effort = order.EffortOf(cell) })];
        foreach (int job in waiting)
        {
            _cells[_study.CellOfJob(job)].Left++;
            _untimedEffortLeft += _cells[_study.CellOfJob(job)].Effort;
        }
    }

    private double SlotSecondsLeft =>
        Math.Max(_timedSecondsLeft, 0) + (Math.Max(_untimedEffortLeft, 0) * _secondsDone / _effortDone);

    /// <summary>The slot time to expect of a job. Without a draw of its cell to go by, it errs on the long side.</summary>
    public double SecondsOf(int job) => _cells[_study.CellOfJob(job)] is { Done: > 0 } cell
        ? cell.MeanSeconds
        : Math.Max(_latestSeconds, Expected(job));

    /// <summary>A job's part of the work that is left, from 0 to 1.</summary>
    public double PartOfRest(int job) => _effortDone > 0
        ? Expected(job) / SlotSecondsLeft
        : _cells[_study.CellOfJob(job)].Effort / _untimedEffortLeft;

    /// <summary>Whether a job that has had so much slot time is in its first half, as far as anyone knows.</summary>
    public bool IsEarly(int job, double seconds) => _effortDone == 0 || seconds < Expected(job) / 2;

    public void Record(int job, double seconds)
    {
        ref var cell = ref _cells[_study.CellOfJob(job)];
        Count(cell, -1);
        _latestSeconds = seconds + OverheadSeconds;
        (cell.Left, cell.Done, cell.Seconds) = (cell.Left - 1, cell.Done + 1, cell.Seconds + _latestSeconds);
        Count(cell, +1);
        _jobsDone++;
        _effortDone += cell.Effort;
        _secondsDone += _latestSeconds;
    }

    /// <summary>The wall time to the study's end at its pace so far; null if there is no telling.</summary>
    /// <param name="elapsed">The seconds since the study started here.</param>
    /// <param name="underWay">The slot time that each unfinished job has had, by its index.</param>
    public double? SecondsLeft(double elapsed, Dictionary<int, double> underWay)
    {
        if (_effortDone == 0 || (_jobsDone < JobsThatAverageOut && LargestUntimedEffort() > LongestExtrapolation * _effortDone))
        {
            return null;
        }

        double secondsUnderWay = underWay.Values.Sum();
        double left = elapsed * (SlotSecondsLeft - secondsUnderWay) / (_secondsDone + secondsUnderWay);

        // A job that is far past its guess may go on for any time, so an estimate would only mislead.
        double overdue = underWay.Select(job => job.Value - Expected(job.Key)).Append(0).Max();
        return left >= overdue ? left : null;
    }

    private double LargestUntimedEffort() => _cells.Max(cell => cell is { Done: 0, Left: > 0 } ? cell.Effort : 0);

    private double Expected(int job) => _cells[_study.CellOfJob(job)] switch
    {
        { Done: > 0 } cell => cell.MeanSeconds,
        var cell => _effortDone > 0 ? cell.Effort * _secondsDone / _effortDone : UnknownSeconds,
    };

    private void Count(CellTimes cell, int sign)
    {
        _timedSecondsLeft += cell.Done > 0 ? sign * cell.Left * cell.MeanSeconds : 0;
        _untimedEffortLeft += cell.Done > 0 ? 0 : sign * cell.Left * cell.Effort;
    }

    private record struct CellTimes(double Effort, double Seconds, int Done, int Left)
    {
        public readonly double MeanSeconds => Seconds / Done;
    }
}
