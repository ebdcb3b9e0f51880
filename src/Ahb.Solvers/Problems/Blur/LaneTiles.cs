using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>Exchanges lanes and places, in square tiles with a side of <see cref="ComplexLanes.Count"/>.</summary>
internal static unsafe class LaneTiles
{
    /// <summary>Copies a tile whose lines are one step apart, transposed, to one whose lines are another step apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(double* from, nint fromStep, double* to, nint toStep)
    {
        if (Avx.IsSupported && ComplexLanes.Count == 4)
        {
            TwoLines(from, fromStep, to, toStep);
            TwoLines(from + 2, fromStep, to + (2 * toStep), toStep);
            return;
        }

        for (int line = 0; line < ComplexLanes.Count; line++)
        {
            for (int place = 0; place < ComplexLanes.Count; place++)
            {
                to[(line * toStep) + place] = from[(place * fromStep) + line];
            }
        }
    }

    /// <summary>Copies a tile of consecutive values, transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(ComplexLanes* from, ComplexLanes* to)
    {
        int step = 2 * ComplexLanes.Count;
        Transpose((double*)from, step, (double*)to, step);
        Transpose((double*)from + ComplexLanes.Count, step, (double*)to + ComplexLanes.Count, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoLines(double* from, nint fromStep, double* to, nint toStep)
    {
        var even = Vector256.Create(Vector128.Load(from), Vector128.Load(from + (2 * fromStep)));
        var odd = Vector256.Create(Vector128.Load(from + fromStep), Vector128.Load(from + (3 * fromStep)));
        Avx.UnpackLow(even, odd).Store(to);
        Avx.UnpackHigh(even, odd).Store(to + toStep);
    }
}
