using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The problem of a <see cref="LockStep"/>, kept in the cache until this is disposed. It chooses companions.</summary>
internal sealed class SharedProblem(Settings settings, ProblemCache problems, MemoryGuard memory, Catalog catalog) : IDisposable
{
    // A seat's two vectors and the scratch memory of a pass, which is kept until half of the seats have gone.
    private const int VectorsPerSeat = 12;

    private readonly string _identity = settings.Identity(PreparedProblem.DependsOn);
    private readonly ProblemCache.Entry _entry = problems.Borrow(settings);
    private (Study, int)? _refused;

    public LinearOperator Operator => field ??= (LinearOperator)_entry.Build().Problem.Operator;

    /// <summary>The supply's next job, if that has this problem, can share, and fits in memory.</summary>
    public Companion? TakeCompanion(IJobSupply supply)
    {
        IDisposable? room = null;
        var assignment = supply.TakeCompanion((study, index) => Suits(study, index) && (room = TryReserve()) is not null);
        return assignment is null ? null : new(assignment, room!);
    }

    public SharedProblem Copy() => new(settings, problems, memory, catalog);

    public void Dispose() => _entry.Dispose();

    // The question comes before every pass, and comparing settings takes as long as a small one.
    private bool Suits(Study study, int index)
    {
        if (_refused == (study, index))
        {
            return false;
        }

        var other = study.JobAt(index).Settings;
        bool suits = other.Identity(PreparedProblem.DependsOn) == _identity && catalog.FindMethod(other)?.SharesPasses == true;
        _refused = suits ? null : (study, index);
        return suits;
    }

    private IDisposable? TryReserve()
    {
        var size = _entry.Measure();
        double seatBytes = VectorsPerSeat * sizeof(double) * Math.Max(size.Unknowns, size.DataLength);
        return memory.TryEnterAsCompanion(_entry, size.OperatorBytes, size.BytesPerRun + seatBytes);
    }
}
