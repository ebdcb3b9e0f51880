using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A run's view of its operator from a <see cref="Seat"/>. It owns the view for products that nobody shares.</summary>
internal sealed class SharedLinearization(Linearization own, Seat seat) : Linearization, IDisposable
{
    public override string? FailureReason => own.FailureReason;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value) =>
        seat.TryShare(x, value, isAdjoint: false) || own.TryEvaluate(x, value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> h, Span<double> result)
    {
        if (!seat.TryShare(h, result, isAdjoint: false))
        {
            own.Apply(h, result);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        if (!seat.TryShare(w, result, isAdjoint: true))
        {
            own.ApplyAdjoint(w, result);
        }
    }

    public void Dispose() => (own as IDisposable)?.Dispose();
}
