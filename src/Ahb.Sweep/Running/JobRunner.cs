using System.Collections.Concurrent;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Runs jobs on the calling thread. One runner serves all the threads of a node.</summary>
public sealed class JobRunner(Catalog catalog, Inputs inputs)
{
    private const int WarmUpIterations = 3;

    private readonly ProblemCache _problems = new(catalog, inputs, Machine.MemoryBytes / 4.0);
    private readonly ConcurrentDictionary<(Type, string, bool?, string, string?), bool> _warmedUp = new();

    /// <summary>Runs a job. One that throws becomes a failed result, so that the others go on.</summary>
    public JobResult Run(Job job, CancellationToken cancellation)
    {
        try
        {
            return Solve(job, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return JobResult.Failure(job.Id, error.Message);
        }
    }

    private static SolveOptions OptionsOf(Settings settings) => new()
    {
        Regularizer = RegularizerKind.Named(settings.Text(Keys.Regularizer)).Build(settings),
        Stop = new()
        {
            Tau = settings.Number(Keys.Tau),
            UseDiscrepancy = settings.Text(Keys.Rule) != "none",
            MaxIterations = settings.Whole(Keys.MaxIterations),
            MaxSeconds = settings.Number(Keys.MaxSeconds),
        },
    };

    private JobResult Solve(Job job, CancellationToken cancellation)
    {
        var settings = job.Settings;
        var prepared = _problems.Get(settings);
        var problem = prepared.Problem with { Eta = settings.Number(Keys.Eta) };
        double delta = settings.NoiseLevel * (settings.Find(Keys.RelativeNoise) is null ? 1 : prepared.DataNorm);
        double declared = delta * settings.Number(Keys.DeltaFactor);
        double[] data = settings.Find(Keys.Data) is null ? NoisyData(job, prepared, delta) : prepared.Data;
        var method = catalog.MethodOf(settings).Build(settings, inputs);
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
            Solver.Solve(problem, data, declared, method, options with { Stop = brief }, cancellation);
            _warmedUp[code] = true;
        }

        options = job.KeepsHistory ? options : options with { HistoryLength = 0 };
        var run = Solver.Solve(problem, data, declared, method, options, cancellation);
        var result = JobResult.Of(job, run, delta, problem.Operator.Domain);
        if (job.KeepsSolution && problem.Truth is { } truth && settings.Find(Keys.ProblemPlugin) is not null
            && settings.Find(Keys.Truth) is null)
        {
            result.Truth = Picture.Of(truth, problem.Operator.Domain.Rows);
        }

        return result;
    }

    private static double[] NoisyData(Job job, PreparedProblem prepared, double delta)
    {
        var settings = job.Settings;
        double[] direction = prepared.Given(settings, Keys.Direction) ?? Noise.Direction(
            Enum.Parse<NoiseModel>(settings.Text(Keys.NoiseModel), ignoreCase: true),
            prepared.Data.Length,
            (long)settings.Number(Keys.Seed),
            job.Repetition);
        return Noise.Add(prepared.Problem.Operator.Range, prepared.Data, direction, delta);
    }
}
