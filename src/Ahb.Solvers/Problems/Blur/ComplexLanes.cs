using System.Numerics;

namespace Ahb.Solvers;

/// <summary>One complex number in each lane. Lanes never mix, so their count changes no result.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ComplexLanes(Vector<double> real, Vector<double> imaginary)
{
    public readonly Vector<double> Real = real;
    public readonly Vector<double> Imaginary = imaginary;

    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, double factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Imaginary * b.Real) + (a.Real * b.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes TimesConjugate(ComplexLanes b) =>
        new((Real * b.Real) + (Imaginary * b.Imaginary), (Imaginary * b.Real) - (Real * b.Imaginary));

    /// <summary>This plus i b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusI(ComplexLanes b) => new(Real - b.Imaginary, Imaginary + b.Real);

    /// <summary>This minus i b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes MinusI(ComplexLanes b) => new(Real + b.Imaginary, Imaginary - b.Real);
}
