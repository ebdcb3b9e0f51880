namespace Ahb.Solvers;

/// <summary>One way to compute a blur. It is immutable; what changes is in the caller's scratch memory.</summary>
internal abstract unsafe class Convolution
{
    /// <summary>Adds the blur of an image, or its adjoint, to the result. The scratch memory may hold anything.</summary>
    public abstract void Add(double* image, double* result, double* scratch, bool isAdjoint);
}
