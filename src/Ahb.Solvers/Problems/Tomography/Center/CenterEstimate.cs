namespace Ahb.Solvers;

/// <summary>Where a sinogram puts the axis of rotation.</summary>
/// <param name="Ray">The ray, counted from 0, that passes through the axis.</param>
/// <param name="Uncertainty">About one standard deviation, in rays.</param>
internal readonly record struct CenterEstimate(double Ray, double Uncertainty);
