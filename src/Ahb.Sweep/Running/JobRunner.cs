using System.Collections.Concurrent;
using Ahb.Solvers;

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
    private readonly ConcurrentDictionary<(Type, string, bool?, string, string?), bool> _warmedUp = new();

    public JobRunner(Catalog catalog, Inputs inputs)
    {
        (_catalog, _inputs) = (catalog, inputs);
        _problems = new(catalog, inputs, Machine.MemoryBytes / 4.0);
        _memory = new(() => Machine.MemoryBytes - inputs.Bytes, (running, bytes) => Warned?.Invoke(
            $"Running only {Numbers.Count(running, "job")} at once, since one needs about {Numbers.Bytes(bytes)} of memory "
            + $"and this process may use {Numbers.Bytes(Machine.MemoryBytes)}."));
    }

    /// <summary>Raised with what the user should know of how the jobs are run.</summary>
    public event Action<string>? Warned;

    /// <summary>Raised with the exception of each job that fails, of which its result keeps only the message.</summary>
    public event Action<Job, Exception>? Failed;

    /// <summary>What the jobs are waiting for, in words; null if they are all running.</summary>
    public string? Preparation => _levels.Progress;

    /// <summary>Runs a job. One that throws becomes a failed result, so that the others go on.</summary>
    public JobResult Run(Job job, CancellationToken cancellation)
    {
        try
        {
            return SolveWithinMemory(job, cancellation);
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

    private JobResult SolveWithinMemory(Job job, CancellationToken cancellation)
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
            return SolveWith(double.PositiveInfinity);
        }

        JobResult SolveWith(double runBytes)
        {
            using var room = _memory.Enter(problem, size.OperatorBytes, runBytes, cancellation);
            return Solve(job, problem.Build(), cancellation);
        }
    }

    private JobResult Solve(Job job, PreparedProblem prepared, CancellationToken cancellation)
    {
        var settings = job.Settings;
        var problem = prepared.Problem with { Eta = settings.Number(Keys.Eta) };
        double delta = settings.NoiseLevel * (settings.Find(Keys.RelativeNoise) is null ? 1 : prepared.DataNorm);
        double declared = delta * settings.Number(Keys.DeltaFactor);
        double[] data = settings.Find(Keys.Data) is null ? prepared.NoisyData(settings, job.Repetition, delta) : prepared.Data;
        var kind = _catalog.MethodOf(settings);
        var step = kind.Step == StepUse.None ? null : StepKeys.RuleOf(settings);
        var method = kind.Build(settings, _inputs, step);
        var options = OptionsOf(settings);

        // The first run of any code pays for compiling it, which is no part of a method's time.
        var code = (problem.Operator.GetType(), settings.Text(Keys.Regularizer), settings.Find(Keys.WarmStart)?.Flag,
            settings.Text(Keys.Method), settings.Find(Keys.Step)?.Text);
        if (!_warmedUp.ContainsKey(code))
        {
            var brief = options.Stop with
            {
                MaxIterations = Math.Min(WarmUpIterations, options.Stop.MaxIterations),
                UseDiscrepancy = false
            };
            Solver.Solve(problem, data, declared, kind.WarmUp ?? method, options with { Stop = brief }, cancellation);
            _warmedUp[code] = true;
        }

        options = job.KeepsHistory ? options : options with { HistoryLength = 0 };
        var run = Solver.Solve(problem, data, declared, method, PluginJob.Current?.Govern(options) ?? options, cancellation);
        var result = JobResult.Of(job, run, delta, problem.Operator.Domain);
        result.Outputs = OutputColumn.MeasureAll(new(settings, prepared, data, step, run));

        // Without the plugin, a report knows neither its truth nor how it makes an image of a flat one.
        if (job.KeepsSolution && problem.Truth is { } truth && settings.Find(Keys.ProblemPlugin) is not null
            && settings.Find(Keys.Truth)?.Input.Columns != problem.Operator.Domain.Columns)
        {
            result.Truth = Picture.Of(truth, problem.Operator.Domain.Rows);
        }

        return result;
    }
}
