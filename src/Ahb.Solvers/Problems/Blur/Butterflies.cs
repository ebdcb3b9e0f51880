using System.Numerics;

namespace Ahb.Solvers;

/// <summary>The transform of a few values that lie a step apart, with the twiddle factors of its place in a stage.</summary>
internal unsafe interface IButterfly
{
    static abstract int Radix { get; }

    /// <summary>Transforms, and then multiplies all values but the first by their factors.</summary>
    static abstract void Forward<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles;

    /// <summary>The adjoint of <see cref="Forward"/>, which undoes it but for the factor <see cref="Radix"/>.</summary>
    static abstract void Inverse<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles;
}

internal interface ITwiddles
{
    ComplexLanes Apply(ComplexLanes value, int index);

    ComplexLanes Undo(ComplexLanes value, int index);
}

/// <summary>The factors at the first place of a stage, which are all 1.</summary>
internal readonly struct NoTwiddles : ITwiddles
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Apply(ComplexLanes value, int index) => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Undo(ComplexLanes value, int index) => value;
}

/// <summary>Factors in a table, each as its real and its imaginary part.</summary>
internal readonly unsafe struct Twiddles(double* table) : ITwiddles
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Apply(ComplexLanes value, int index) => value * At(index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Undo(ComplexLanes value, int index) => value.TimesConjugate(At(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexLanes At(int index) => new(new Vector<double>(table[2 * index]), new Vector<double>(table[(2 * index) + 1]));
}

internal readonly unsafe struct Radix2 : IButterfly
{
    public static int Radix => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles
    {
        ComplexLanes a = at[0], b = at[step];
        at[0] = a + b;
        at[step] = factors.Apply(a - b, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Inverse<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles
    {
        ComplexLanes a = at[0], b = factors.Undo(at[step], 0);
        at[0] = a + b;
        at[step] = a - b;
    }
}

internal readonly unsafe struct Radix3 : IButterfly
{
    private const double Sin60 = 0.8660254037844386;

    public static int Radix => 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles
    {
        ComplexLanes a = at[0], b = at[step], c = at[2 * step];
        ComplexLanes sum = b + c, middle = a - (sum * 0.5), side = (b - c) * Sin60;
        at[0] = a + sum;
        at[step] = factors.Apply(middle.MinusI(side), 0);
        at[2 * step] = factors.Apply(middle.PlusI(side), 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Inverse<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles
    {
        ComplexLanes a = at[0], b = factors.Undo(at[step], 0), c = factors.Undo(at[2 * step], 1);
        ComplexLanes sum = b + c, middle = a - (sum * 0.5), side = (b - c) * Sin60;
        at[0] = a + sum;
        at[step] = middle.PlusI(side);
        at[2 * step] = middle.MinusI(side);
    }
}

internal readonly unsafe struct Radix4 : IButterfly
{
    public static int Radix => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles
    {
        ComplexLanes a = at[0], c = at[2 * step], evenSum = a + c, evenDifference = a - c;
        ComplexLanes b = at[step], d = at[3 * step], oddSum = b + d, oddDifference = b - d;
        at[0] = evenSum + oddSum;
        at[2 * step] = factors.Apply(evenSum - oddSum, 1);
        at[step] = factors.Apply(evenDifference.MinusI(oddDifference), 0);
        at[3 * step] = factors.Apply(evenDifference.PlusI(oddDifference), 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Inverse<T>(ComplexLanes* at, nint step, T factors)
        where T : struct, ITwiddles
    {
        ComplexLanes a = at[0], c = factors.Undo(at[2 * step], 1), evenSum = a + c, evenDifference = a - c;
        ComplexLanes b = factors.Undo(at[step], 0), d = factors.Undo(at[3 * step], 2), oddSum = b + d, oddDifference = b - d;
        at[0] = evenSum + oddSum;
        at[2 * step] = evenSum - oddSum;
        at[step] = evenDifference.PlusI(oddDifference);
        at[3 * step] = evenDifference.MinusI(oddDifference);
    }
}
