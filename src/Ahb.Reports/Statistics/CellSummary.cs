using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// Statistics over one cell's repetitions. A run that did not reach its goal counts as infinitely bad: it stays in the
/// ranking, behind all those that did, so a median is finite only when more than half of the runs got there.
/// </summary>
internal sealed class CellSummary
{
    private static readonly Measure[] Measures = Enum.GetValues<Measure>();

    private readonly StudyResults _study;
    private readonly ArraySegment<JobResult?> _draws;
    private readonly Spread?[] _spreads;

    /// <param name="index">The cell's position in its study.</param>
    /// <param name="settings">Its settings.</param>
    /// <param name="study">The results of its study.</param>
    /// <param name="naming">Gives it its names.</param>
    public CellSummary(int index, Settings settings, StudyResults study, Naming naming)
    {
        _study = study;
        _draws = study.OfCell(index);
        Index = index;
        Settings = settings;
        Family = Naming.Family(settings);
        Method = naming.Method(settings);
        Scenario = naming.Scenario(settings);
        RunsToLimit = settings.RunsToLimit;
        Runs = Results.Count();
        GoodRuns = Results.Count(ReachedGoal);
        IsPastLimit = StepLimit.IsExceeded(settings) == true;
        _spreads = Array.ConvertAll(Measures, Summarize);
    }

    public int Index { get; }

    public Settings Settings { get; }

    public string Family { get; }

    public string Method { get; }

    public string Scenario { get; }

    /// <summary>Without a stopping rule or without noise, the goal is to run on to a limit.</summary>
    public bool RunsToLimit { get; }

    /// <summary>The number of repetitions that the study asks for.</summary>
    public int Draws => _draws.Count;

    /// <summary>The number of those that have a result.</summary>
    public int Runs { get; }

    /// <summary>The number of runs that reached their goal.</summary>
    public int GoodRuns { get; }

    public bool IsAlwaysGood => GoodRuns == Runs;

    public IEnumerable<JobResult> Results => _draws.OfType<JobResult>();

    /// <summary>The runs that did not reach their goal.</summary>
    public IEnumerable<JobResult> Misses => Results.Where(run => !ReachedGoal(run));

    /// <summary>Whether more than half of the runs reached their goal, so that the medians are finite.</summary>
    public bool MostlyReached => double.IsFinite(Median(Measure.Iterations));

    /// <summary>False for measured data or a fixed noise vector, whose repetitions are all the same run.</summary>
    public bool DrawsNoise => Settings.Find(Keys.Seed) is not null;

    /// <summary>Whether its quartiles say anything about the noise.</summary>
    public bool HasSpread => Runs > 1 && DrawsNoise;

    public bool IsPastLimit { get; }

    public double? ShareWithoutMomentum => ShareOfSteps(run => run.StepsWithoutMomentum);

    public double? ShareAtCap => ShareOfSteps(run => run.StepsAtCap);

    public double? ShareAtMu1 => ShareOfSteps(run => (int?)StepsAtMu1Column.Instance.Read(run));

    /// <summary>Null for an error without a truth.</summary>
    public Spread? this[Measure measure] => _spreads[(int)measure];

    public double Median(Measure measure) => this[measure]?.Median ?? double.PositiveInfinity;

    /// <summary>Over the runs that measured it, whether they reached their goal or not.</summary>
    public double? Median(OutputColumn column) =>
        Results.Select(column.Read).OfType<double>().ToArray() is { Length: > 0 } values ? Spread.Sorting(values).Median : null;

    public int Count(JobStatus status) => Results.Count(run => run.Status == status);

    /// <summary>One draw's value, counted from 0: infinite if the run missed its goal, and null without a result.</summary>
    public double? Cost(Measure measure, int draw) =>
        _draws[draw] is not { } run ? null : ReachedGoal(run) ? Read(run, measure) : double.PositiveInfinity;

    private double? Read(JobResult run, Measure measure) => measure switch
    {
        Measure.Iterations => run.Iterations,
        Measure.Seconds => _study.ComparableSeconds(run),
        Measure.Error => run.Error,
        Measure.RelativeError => run.RelativeError,
        Measure.Work => run.Work,
        Measure.BestError => run.BestError,
        _ => run.Residual,
    };

    private bool ReachedGoal(JobResult run) => run.ReachedGoal(RunsToLimit);

    // A report may have a million of these to do, so it is a plain loop.
    private Spread? Summarize(Measure measure)
    {
        Span<double> costs = Draws <= 64 ? stackalloc double[Draws] : new double[Draws];
        var (count, isMeasured) = (0, false);
        for (int draw = 0; draw < Draws; draw++)
        {
            isMeasured |= _draws[draw] is { } run && Read(run, measure) is not null;
            if (Cost(measure, draw) is { } cost)
            {
                costs[count++] = cost;
            }
        }

        return isMeasured ? Spread.Sorting(costs[..count]) : null;
    }

    private double? ShareOfSteps(Func<JobResult, int?> read)
    {
        double steps = Results.Where(run => read(run) is not null).Sum(run => (double)run.Iterations);
        return steps > 0 ? Results.Sum(run => (double?)read(run)) / steps : null;
    }
}
