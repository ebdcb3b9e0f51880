namespace Ahb.Solvers;

/// <summary>A run at one iterate.</summary>
/// <param name="Iteration">The number n of steps taken before it.</param>
/// <param name="Seconds">The time at which its residual was known.</param>
/// <param name="Residual">‖F(xₙ) − yᵟ‖.</param>
/// <param name="Error">‖xₙ − x†‖, or null without a truth.</param>
/// <param name="Alpha">The step αₙ chosen here; null at the last point, and for nu, nesterov and cgls.</param>
/// <param name="Beta">The momentum coefficient βₙ chosen here; null where <paramref name="Alpha"/> is.</param>
public readonly record struct HistoryPoint(
    int Iteration, double Seconds, double Residual, double? Error, double? Alpha, double? Beta);
