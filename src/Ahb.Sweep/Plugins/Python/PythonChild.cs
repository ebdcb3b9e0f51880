using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A process that has imported a script, with what ahb knows of its state. One job has it at a time.</summary>
internal sealed class PythonChild : IDisposable
{
    // Nothing is known of the memory that a script's problem holds.
    private const int MostProblems = 8;

    // However small max_seconds is, since a job's time does not include the build.
    private const double LeastBuildSeconds = 30;
    private const double ImportSeconds = 600;

    // Flags in the argument of a product's two messages. A short vector is cheaper to copy than to lend.
    private const int IsSingle = 1 << 8;
    private const int IsOnLoan = 1 << 9;
    private const int ShortestLoan = 8192;

    private readonly PythonProcess _process;
    private readonly Dictionary<string, KeptProblem> _problems = [];
    private SharedVectors? _vectors;
    private RandomSeed _seed = RandomSeed.OfSetUp;
    private long _uses;
    private bool _hasKeptLoan;

    /// <summary>The first child of a script reads its files and describes it. Later ones run the texts that it read.</summary>
    public PythonChild(Interpreter interpreter, ScriptFiles files, CancellationToken cancellation)
    {
        _process = new(interpreter, files);
        try
        {
            using var import = new PluginJob(ImportSeconds, 0, cancellation);
            _process.Greet(import);
            var texts = new JsonObject(files.Texts.Select(file => KeyValuePair.Create(file.Key, (JsonNode?)file.Value)));
            var request = new PythonDocument(new() { ["script"] = files.Path, ["texts"] = texts });
            _process.Exchange(import, PythonCode.Load, argument: files.Texts.Count == 0 ? 1 : 0, sent: request);
            Script = _process.Reply;
        }
        catch
        {
            _process.Dispose();
            throw;
        }
    }

    /// <summary>The child's description of the script.</summary>
    public PythonDocument Script { get; }

    public bool HasFailed => _process.HasFailed;

    public bool IsAlive => _process.IsAlive;

    public SharedVectors Vectors => _vectors!;

    /// <summary>Sends a message that makes the script's code run for a job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PythonHeader Run(PluginJob job, PythonCode code, int argument = 0, double number = 0, PythonDocument? sent = null)
    {
        if (!ReferenceEquals(_seed, job.Seed))
        {
            Reseed(job);
        }

        return _process.Exchange(job, code, argument, number, sent);
    }

    /// <summary>Leaves a product of a problem's operator in the output slot, and returns whether it was float32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply(PluginJob job, KeptProblem problem, PythonCode code, Space space, ReadOnlySpan<double> input)
    {
        // After an error, nobody knows whether the script still has the vector.
        bool lends = !_hasKeptLoan && input.Length >= ShortestLoan;
        _hasKeptLoan |= lends;
        Vectors.Put(lends ? Slot.Loan : Slot.Input, space, input);
        int flags = Run(job, code, problem.Place | (lends ? IsOnLoan : 0)).Argument;
        _hasKeptLoan = lends ? (flags & IsOnLoan) != 0 : _hasKeptLoan;
        return (flags & IsSingle) != 0;
    }

    /// <summary>Makes room for the vectors of an operator's spaces.</summary>
    public void Reserve(PluginJob job, Operator forward)
    {
        int length = Math.Max(forward.Domain.Dimension, forward.Range.Dimension);
        if (!(_vectors?.Length >= length))
        {
            _vectors?.Dispose();
            _vectors = null;
            var larger = new SharedVectors(length);
            try
            {
                _process.Exchange(job, PythonCode.Map, sent: new(new() { ["path"] = larger.Path }));
                _vectors = larger;
            }
            catch
            {
                larger.Dispose();
                throw;
            }
        }
    }

    /// <summary>Null unless this child has built the problem and still has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KeptProblem? Find(string identity)
    {
        _problems.TryGetValue(identity, out var kept);
        kept?.LastUse = ++_uses;
        return kept;
    }

    /// <summary>Builds a problem, in place of the one that was used longest ago if there are many, and describes it.</summary>
    public PythonDocument Build(PluginJob job, string identity, PythonDocument request)
    {
        _problems.Remove(identity);
        if (_problems.Count == MostProblems)
        {
            _problems.Remove(_problems.MinBy(problem => problem.Value.LastUse).Key);
        }

        int place = Enumerable.Range(0, MostProblems).Except(_problems.Values.Select(kept => kept.Place)).First();
        using var build = new PluginJob(Math.Max(job.MaxSeconds, LeastBuildSeconds), 0, job.Cancellation);
        _process.Exchange(build, PythonCode.Build, place, sent: request);
        if (_process.Reply.Get<string>("form") is "linear" or "nonlinear")
        {
            _problems[identity] = new(place) { LastUse = ++_uses };
        }

        return _process.Reply;
    }

    public void Dispose()
    {
        _process.Dispose();
        _vectors?.Dispose();
    }

    private void Reseed(PluginJob job)
    {
        _process.Exchange(job, PythonCode.Seed, sent: new(new() { ["seed"] = job.Seed.Value }));
        _seed = job.Seed;
    }
}

/// <summary>A problem that one child holds.</summary>
internal sealed class KeptProblem(int place)
{
    public int Place => place;

    public long LastUse { get; set; }

    /// <summary>Whose point the child evaluated last, and which of its points that was.</summary>
    public (object? Owner, long Count) Point { get; set; }
}
