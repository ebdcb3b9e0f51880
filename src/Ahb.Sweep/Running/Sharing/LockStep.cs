using System.Diagnostics;
using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// The jobs that go through one operator together on one core. Each <see cref="Seat"/> has a thread, and only the one whose turn
/// it is runs, so nothing here needs a lock. A seat keeps the turn until it asks for a product or leaves. Once all have asked,
/// one pass serves them.
/// </summary>
/// <remarks>
/// A seat without the turn holds nothing that another could wait for, but its memory: it estimates the noise, the norm and all
/// else on its own. So no seat may wait for memory before it has left.
/// </remarks>
/// <param name="slot">The slot that began it.</param>
/// <param name="problem">The problem, which it disposes.</param>
/// <param name="onEnd">Called when the last seat has left.</param>
internal sealed class LockStep(SolverSlot slot, SharedProblem problem, Action onEnd)
{
    // Both in the order of arrival.
    private readonly List<Seat> _asking = [];
    private readonly Queue<Seat> _served = [];

    private readonly List<Seat> _inPass = [];
    private readonly double[][] _inputs = new double[problem.Operator.SharedWidth][];
    private readonly double[][] _results = new double[problem.Operator.SharedWidth][];
    private SharedProducts? _products;
    private int _width = problem.Operator.SharedWidth;
    private int _widestPass;
    private int _seats = 1;

    public LinearOperator Operator => problem.Operator;

    public Companion? TakeCompanion() => problem.TakeCompanion(slot.Supply);

    public void StopGrowing() => _width = _seats;

    public void Ask(Seat seat) => _asking.Add(seat);

    /// <summary>The seat whose turn is next, after a pass if all are asking. It may be the caller's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Seat Next(Seat caller)
    {
        if (_served.Count == 0)
        {
            if (TryAddSeat() is { } added)
            {
                return added;
            }

            ShareWithIdleSlot(caller);
            Pass(caller);
            if (caller.IsServed)
            {
                return caller;
            }
        }

        return _served.Dequeue();
    }

    /// <summary>Passes on the turn of a seat that has no more to do here.</summary>
    public void Leave(Seat seat)
    {
        // It is still asking if memory ran out on the way to a pass.
        _asking.Remove(seat);
        if (--_seats == 0)
        {
            problem.Dispose();
            onEnd();
            return;
        }

        DropSpareScratch();
        (_served.Count > 0 ? _served.Dequeue() : _asking[0]).GiveTurn();
    }

    private static double ProcessorSeconds() =>
        ThreadClock.Instance is { } clock ? clock.GetTimestamp() / (double)clock.TimestampFrequency : 0;

    private Seat? TryAddSeat()
    {
        if (_seats == _width || Seat.TryAdd(slot, this) is not { } seat)
        {
            return null;
        }

        _seats++;
        return seat;
    }

    // The first seat stays, since its thread is the slot's own, which must be free when the slot is.
    private void ShareWithIdleSlot(Seat caller)
    {
        bool CanMove(Seat seat) => seat != caller && !seat.IsFirst;
        if (!_asking.Exists(CanMove) || !slot.Supply.TryBorrowSlot())
        {
            return;
        }

        // Jobs of like length arrive together, so every other one goes.
        var movable = _asking.FindAll(CanMove);
        var moving = movable.Index().OrderBy(seat => seat.Index % 2).Take(_seats / 2).Select(seat => seat.Item).ToList();
        var other = new LockStep(slot, problem.Copy(), slot.Supply.ReturnSlot) { _seats = moving.Count };
        foreach (var seat in moving)
        {
            _asking.Remove(seat);
            other.Ask(seat);
            seat.Group = other;
        }

        _seats -= moving.Count;
        DropSpareScratch();
        moving[0].GiveTurn();
    }

    private void DropSpareScratch()
    {
        if (2 * _seats < _widestPass)
        {
            (_products, _widestPass) = (null, 0);
            Array.Clear(_inputs);
            Array.Clear(_results);
        }
    }

    /// <summary>Serves all that ask the same as the one that has waited longest. The others are first in the next pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(Seat caller)
    {
        bool isAdjoint = _asking[0].AsksForAdjoint;
        int left = 0;
        _inPass.Clear();
        for (int i = 0; i < _asking.Count; i++)
        {
            if (_asking[i].AsksForAdjoint == isAdjoint)
            {
                _inPass.Add(_asking[i]);
            }
            else
            {
                _asking[left++] = _asking[i];
            }
        }

        _asking.RemoveRange(left, _inPass.Count);
        var outcome = _inPass.Count > 1 ? TimedProducts(isAdjoint, caller) : null;
        foreach (var seat in _inPass)
        {
            seat.Serve(outcome);
            if (seat != caller)
            {
                _served.Enqueue(seat);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PassShare TimedProducts(bool isAdjoint, Seat caller)
    {
        var (began, used) = (Stopwatch.GetTimestamp(), ProcessorSeconds());
        var compiled = JitInfo.GetCompilationTime(currentThread: true);
        ExceptionDispatchInfo? fault = null;
        try
        {
            Products(isAdjoint);
        }
        catch (Exception error)
        {
            fault = ExceptionDispatchInfo.Capture(error);
        }

        // As in a warm-up, compiling is no part of a method's time.
        double compiling = (JitInfo.GetCompilationTime(currentThread: true) - compiled).TotalSeconds;
        double processor = ProcessorSeconds() - used, wall = Stopwatch.GetElapsedTime(began).TotalSeconds;
        caller.Refund(processor);
        return new(Math.Max(wall - compiling, 0) / _inPass.Count, Math.Max(processor - compiling, 0) / _inPass.Count, fault);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Products(bool isAdjoint)
    {
        int count = _inPass.Count;
        for (int i = 0; i < count; i++)
        {
            (_inputs[i], _results[i]) = (_inPass[i].Input, _inPass[i].Result);
        }

        _widestPass = Math.Max(_widestPass, count);
        _products ??= Operator.CreateSharedProducts()!;
        if (isAdjoint)
        {
            _products.ApplyAdjoint(_inputs.AsSpan(0, count), _results.AsSpan(0, count));
        }
        else
        {
            _products.Apply(_inputs.AsSpan(0, count), _results.AsSpan(0, count));
        }
    }
}

/// <summary>What a pass cost each of its jobs, and why it failed if it did.</summary>
internal sealed record PassShare(double WallSeconds, double ProcessorSeconds, ExceptionDispatchInfo? Fault);
