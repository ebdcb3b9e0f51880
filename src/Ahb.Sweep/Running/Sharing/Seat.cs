using System.Diagnostics;
using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// A thread's place in a <see cref="LockStep"/>, in which it runs one job after another. A job's clocks stand still while it
/// waits for its turn, and go on by its share of each pass.
/// </summary>
internal sealed class Seat
{
    private readonly SolverSlot _slot;
    private readonly Turn _turn = Turn.Create();
    private readonly ShiftedClock _wall = new(TimeProvider.System);
    private readonly ShiftedClock? _processor = ThreadClock.Instance is { } thread ? new(thread) : null;
    private Turn? _groupEnded;
    private Companion? _companion;
    private PluginJob? _plugin;
    private double[] _inDomain = [];
    private double[] _inRange = [];
    private PassShare? _share;
    private double _refund;
    private long _turnGivenAt;

    private Seat(SolverSlot slot) => _slot = slot;

    /// <summary>Null before its first job has found an operator that is worth sharing, and after it has left.</summary>
    public LockStep? Group { get; set; }

    /// <summary>Whether its thread is the slot's own.</summary>
    public bool IsFirst => _groupEnded is not null;

    /// <summary>The memory that is set aside for its job; null for a slot's first job, which waits for its own.</summary>
    public IDisposable? Room => _companion?.Room;

    /// <summary>Whether its latest run has had a pass together with another.</summary>
    public bool HasShared { get; private set; }

    public bool AsksForAdjoint { get; private set; }

    public bool IsServed { get; private set; }

    public double[] Input => AsksForAdjoint ? _inRange : _inDomain;

    public double[] Result => AsksForAdjoint ? _inDomain : _inRange;

    /// <summary>Runs a job on the slot's own thread, and waits for the group if it begins one.</summary>
    public static void RunFirst(SolverSlot slot, Assignment assignment)
    {
        var seat = new Seat(slot);
        slot.Finish(assignment, seat);
        seat.RunCompanions(seat.Group?.TakeCompanion());
        seat._groupEnded?.Wait();
    }

    /// <summary>A new seat that waits for its first turn; null if no job can join.</summary>
    public static Seat? TryAdd(SolverSlot slot, LockStep group)
    {
        if (group.TakeCompanion() is not { } companion)
        {
            return null;
        }

        try
        {
            var seat = new Seat(slot) { Group = group };
            new Thread(() => seat.RunOnTurn(companion)) { Name = "solver-companion", IsBackground = true }.Start();
            return seat;
        }
        catch (OutOfMemoryException)
        {
            // The system allows no more threads. A job without a result is leased again.
            companion.Room.Dispose();
            slot.Supply.Finish(companion.Assignment, null);
            group.StopGrowing();
            return null;
        }
    }

    /// <summary>The options with which a run shares its products, if more than one such run can go in a pass.</summary>
    public SolveOptions Govern(SolveOptions options, Operator forward, int width, Func<SharedProblem> problem)
    {
        HasShared = false;
        if (Group is null)
        {
            _slot.SetWidth(width);
            if (width == 1)
            {
                return options;
            }

            _groupEnded = Turn.Create();
            Group = new(_slot, problem(), _groupEnded.Give);
        }

        if (!ReferenceEquals(forward, Group.Operator))
        {
            throw new InvalidOperationException("A job has joined others that have another operator.");
        }

        _plugin = PluginJob.Current;
        var timed = _plugin is null ? options with { Clock = _wall, ProcessorClock = _processor } : options;
        return timed with { Redirect = own => new SharedLinearization(own, this) };
    }

    /// <summary>Computes a product in a pass with others. False means that the caller is to compute it alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryShare(ReadOnlySpan<double> vector, Span<double> result, bool isAdjoint)
    {
        var forward = Group!.Operator;
        if (_inRange.Length == 0)
        {
            (_inDomain, _inRange) = (new double[forward.Domain.Dimension], new double[forward.Range.Dimension]);
        }

        (AsksForAdjoint, IsServed, _refund) = (isAdjoint, false, 0);
        if (vector.Length != Input.Length || result.Length != Result.Length)
        {
            // The operator says what is wrong.
            return false;
        }

        vector.CopyTo(Input);
        double away = WaitUntilServed();
        Shift((_share?.WallSeconds ?? 0) - away, (_share?.ProcessorSeconds ?? 0) - _refund);
        if (_share is null)
        {
            return false;
        }

        _share.Fault?.Throw();
        Result.CopyTo(result);
        return HasShared = true;
    }

    /// <summary>Ends its wait for a pass. The share is null if no other seat has asked for the same product.</summary>
    public void Serve(PassShare? share) => (_share, IsServed) = (share, true);

    /// <summary>Takes a pass that its thread has run for all off its processor time.</summary>
    public void Refund(double seconds) => _refund += seconds;

    public void GiveTurn()
    {
        _turnGivenAt = Stopwatch.GetTimestamp();
        _turn.Give();
    }

    /// <summary>Lets the others go on without it.</summary>
    public void Leave()
    {
        var group = Group;
        (Group, _inDomain, _inRange) = (null, [], []);
        group?.Leave(this);
    }

    private void RunOnTurn(Companion first)
    {
        _turn.Wait();
        RunCompanions(first);
    }

    private void RunCompanions(Companion? first)
    {
        for (_companion = first; _companion is not null; _companion = Group?.TakeCompanion())
        {
            using (_companion.Room)
            {
                _slot.Finish(_companion.Assignment, this);
            }
        }

        Leave();
    }

    /// <summary>Returns the wall time that went to passes and to the turns of others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WaitUntilServed()
    {
        long asked = Stopwatch.GetTimestamp(), back = asked;
        Group!.Ask(this);

        // A seat that gets the turn unserved runs the next pass, perhaps in another group.
        while (!IsServed)
        {
            var next = Group.Next(this);
            if (next == this)
            {
                return Stopwatch.GetElapsedTime(asked).TotalSeconds;
            }

            next.GiveTurn();
            _turn.Wait();
            back = _turnGivenAt;
        }

        return Stopwatch.GetElapsedTime(asked, back).TotalSeconds;
    }

    private void Shift(double wallSeconds, double processorSeconds)
    {
        _wall.Shift(wallSeconds);
        _processor?.Shift(processorSeconds);
        _plugin?.Shift(wallSeconds, processorSeconds);
    }
}
