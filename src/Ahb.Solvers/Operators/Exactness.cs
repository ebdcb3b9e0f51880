namespace Ahb.Solvers;

/// <summary>How far an operator's products can be trusted.</summary>
/// <param name="IsSinglePrecision">Whether they have only about seven digits.</param>
/// <param name="AdjointMismatch">The relative difference of ⟨L h, w⟩ and ⟨h, L* w⟩ in a trial; 0 for our own operators.</param>
internal readonly record struct Exactness(bool IsSinglePrecision, double AdjointMismatch)
{
    public double RelativeError => Math.Max(AdjointMismatch, IsSinglePrecision ? 1e-7 : 0);
}
