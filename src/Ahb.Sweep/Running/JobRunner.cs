using System.Collections.Concurrent;
using Ahb.Solvers;
using Google.Protobuf;

namespace Ahb.Sweep;

/// <summary>Runs jobs on the calling thread. One runner serves all the threads of a node.</summary>
public sealed class JobRunner : IDisposable
{
    private const int WarmUpIterations = 3;

    private readonly Catalog _catalog;
    private readonly Inputs _inputs;
    private readonly ProblemCache _problems;
    private readonly MemoryGuard _memory;
    private readonly NoiseLevels _levels = new();
    private readonly ConcurrentDictionary<(Type, string, bool?, string, string?, bool, bool, string?), bool> _warmedUp = new();
    private volatile string? _reducing;

    public JobRunner(Catalog catalog, Inputs inputs)
        : this(catalog, inputs, Machine.MemoryBytes)
    {
    }

    internal JobRunner(Catalog catalog, Inputs inputs, long memoryBytes)
    {
        (_catalog, _inputs) = (catalog, inputs);
        _problems = new(catalog, inputs, memoryBytes / 4.0);
        _memory = new(() => memoryBytes - inputs.Bytes, (running, bytes) => Warned?.Invoke(
            $"Running only {Numbers.Count(running, "job")} at once, since one needs about {Numbers.Bytes(bytes)} of memory "
            + $"and this process may use {Numbers.Bytes(memoryBytes)}."));
    }

    /// <summary>Raised with what the user should know of how the jobs are run.</summary>
    public event Action<string>? Warned;

    /// <summary>Raised with the exception of each job that fails, of which its result keeps only the message.</summary>
    public event Action<Job, Exception>? Failed;

    /// <summary>What the jobs are waiting for, in words; null if they are all running.</summary>
    public string? Preparation => _reducing ?? _levels.Progress;

    /// <summary>Whether it has run a job that could share passes with others.</summary>
    internal bool HasMetSharing { get; private set; }

    /// <summary>Runs a job. One that throws becomes a failed result, so that the others go on.</summary>
    public JobResult Run(Job job, CancellationToken cancellation) => Run(job, seat: null, cancellation);

    /// <summary>Runs a job that shares its products from a seat, where it can.</summary>
    internal JobResult Run(Job job, Seat? seat, CancellationToken cancellation)
    {
        try
        {
            return SolveWithinMemory(job, seat, cancellation);
        }
        catch (OutOfTimeException brokenOff)
        {
            return JobResult.TimeoutInSetUp(job.Id, brokenOff.Message);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            Failed?.Invoke(job, error);
            return JobResult.Failure(job.Id, error is not OutOfMemoryException ? error.Message
                : $"The job ran out of memory even on its own, with {Numbers.Bytes(Machine.MemoryBytes)}. Use a smaller "
                    + "problem or a machine with more.");
        }
    }

    public void Dispose() => _problems.Dispose();

    private SolveOptions OptionsOf(Settings settings) => new()
    {
        Regularizer = _catalog.RegularizerOf(settings).Build(settings),
        Stop = new()
        {
            Tau = settings.Number(Keys.Tau),
            UseDiscrepancy = settings.Text(Keys.Rule) != "none",
            MaxIterations = settings.Whole(Keys.MaxIterations),
            MaxSeconds = settings.Number(Keys.MaxSeconds),
        },
    };

    private JobResult SolveWithinMemory(Job job, Seat? seat, CancellationToken cancellation)
    {
        using var plugin = PluginJob.Begin(job, cancellation);
        using var problem = _problems.Borrow(job.Settings);
        var size = problem.Measure();
        try
        {
            return SolveWith(size.BytesPerRun);
        }
        catch (OutOfMemoryException)
        {
            // The size is only an estimate, above all of a plugin's workspace.
            Warned?.Invoke("A job ran out of memory, and runs again with no other beside it. A lower --jobs avoids that.");
            seat?.Leave();
            seat = null;
            return SolveWith(double.PositiveInfinity);
        }

        JobResult SolveWith(double runBytes)
        {
            using var room = seat?.Room ?? _memory.Enter(problem, size.OperatorBytes, runBytes, cancellation);
            return Solve(job, problem.Build(), seat, cancellation);
        }
    }

    private JobResult Solve(Job job, PreparedProblem prepared, Seat? seat, CancellationToken cancellation)
    {
        var settings = job.Settings;
        var reduced = prepared.Reduction?.Get(progress => _reducing = progress, cancellation);
        var problem = (reduced?.Problem ?? prepared.Problem) with { Eta = settings.Number(Keys.Eta) };
        var options = OptionsOf(settings);
        double delta = settings.NoiseLevel * (settings.Find(Keys.RelativeNoise) is null ? 1 : prepared.DataNorm);
        double[] data = settings.IsMeasured ? prepared.Data : prepared.NoisyData(settings, job.Repetition, delta);
        double[] rightSide = reduced?.Reduce(data) ?? data;

        // The estimate looks at neighbouring values, so it stays in the user's basis.
        EstimatedLevel Estimate() => _levels.Of(job, prepared.Problem, data, options.Regularizer, cancellation);
        var estimate = settings.EstimatesDelta ? Estimate() : null;
        double declared = (estimate?.Delta ?? delta) * settings.Number(Keys.DeltaFactor);

        var kind = _catalog.MethodOf(settings);
        var step = kind.Step == StepUse.None ? null : StepKeys.RuleOf(settings);
        var method = kind.Build(settings, _inputs, step);
        Run Iterate(Method how, SolveOptions limits) => Solver.Solve(problem, rightSide, declared, how, limits, cancellation);
        WarmUp(settings, problem, options, brief => Iterate(kind.WarmUp ?? method, brief));
        var timed = job.KeepsHistory ? options : options with { HistoryLength = 0 };
        timed = PluginJob.Current?.Govern(timed) ?? timed;
        int width = kind.SharesPasses && problem.Operator is LinearOperator linear ? linear.SharedWidth : 1;
        if (width > 1)
        {
            HasMetSharing = true;
        }

        timed = seat?.Govern(timed, problem.Operator, width, () => new(settings, _problems, _memory, _catalog)) ?? timed;
        var run = Iterate(method, timed);
        if (reduced is not null)
        {
            // Restoring costs as much as hundreds of iterations.
            run.Solution = job.KeepsSolution ? reduced.Restore(run.Solution) : [];
        }

        var result = JobResult.Of(job, run, double.IsNaN(delta) ? estimate!.Delta : delta, prepared.Problem.Operator.Domain);
        result.IsShared = seat?.HasShared == true;
        result.Outputs = OutputColumn.MeasureAll(new(settings, prepared, data, step, run));
        bool isInDoubt = NoiseLevels.NeedsSecondOpinion(settings, run, declared, prepared);
        result.Estimate = estimate ?? (isInDoubt ? AfterRun(Estimate) : null);
        if (job.KeepsSolution)
        {
            AddPictures(result, settings, prepared, run);
        }

        return result;
    }

    // The first run of any code pays for compiling it, which is no part of a method's time.
    private void WarmUp(Settings settings, Problem problem, SolveOptions options, Action<SolveOptions> solve)
    {
        var (lower, upper) = BoundKeys.Of(settings);
        var code = (problem.Operator.GetType(), settings.Text(Keys.Regularizer), settings.Find(Keys.WarmStart)?.Flag,
            settings.Text(Keys.Method), settings.Find(Keys.Step)?.Text,
            double.IsFinite(lower), double.IsFinite(upper), settings.Find(Keys.TvBoundary)?.Text);
        if (!_warmedUp.ContainsKey(code))
        {
            int steps = Math.Min(WarmUpIterations, options.Stop.MaxIterations);
            solve(options with { Stop = options.Stop with { MaxIterations = steps, UseDiscrepancy = false } });
            _warmedUp[code] = true;
        }
    }

    // max_seconds is for the run alone.
    private static T AfterRun<T>(Func<T> work) => PluginJob.Current is { } plugin ? plugin.AsSetUp(work) : work();

    private static void AddPictures(JobResult result, Settings settings, PreparedProblem prepared, Run run)
    {
        if (settings.IsMeasured && AfterRun(() => FitPictures.Of(prepared, run)) is { } fit)
        {
            result.EncodedFit = fit.ToByteString();
        }

        // Without the plugin, a report knows neither its truth nor how it makes an image of a flat one.
        var domain = prepared.Problem.Operator.Domain;
        if (prepared.Problem.Truth is { } truth && settings.Find(Keys.ProblemPlugin) is not null
            && settings.Find(Keys.Truth)?.Input.Columns != domain.Columns)
        {
            result.Truth = Picture.Of(truth, domain.Rows);
        }
    }
}
