using System.Runtime.Intrinsics;
using static Ahb.Solvers.Pairs;

namespace Ahb.Solvers;

/// <summary>
/// A table that fits the first-level cache, with a cell for each pixel's length of some edges between an image's lines
/// (see <see cref="RayPath"/>). A cell is a pair of doubles. It first holds the pixels below and above the edge, and
/// then (a, b) such that a + t b is the integral of their difference along the edge, up to t pixels into the tile.
/// </summary>
internal static unsafe class EdgeTile
{
    public const int Edges = 32;
    public const int Places = 64;

    /// <summary>The doubles from one place to the next. The margin takes the outer copies of the outer lines.</summary>
    public const int Pitch = 2 * Edges + Margin;

    /// <summary>The start of one cell for each lane that no pixel reaches.</summary>
    public const int Spare = Places * Pitch + Margin;

    public const int Length = Spare + 2 * Lanes.Count;

    private const int Margin = Quads.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Cell(int edge, int place) => Margin + place * Pitch + 2 * edge;

    /// <summary>Turns pixels into integrals. Each edge's integral and upper line's total carry over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Integrate(double* cells, int edges, double* integrals, double* totals)
    {
        for (int edge = 0; edge < edges; edge += Quads.Count)
        {
            Vector256<double> integral = Load(integrals + edge), total = Load(totals + edge), place = default;
            for (double* at = cells + Cell(edge, 0), end = at + Places * Pitch; at < end; at += Pitch)
            {
                Vector256<double> left = Vector256.Load(at), right = Vector256.Load(at + Quads.Count);
                Vector256<double> upper = Seconds(left, right), jump = Firsts(left, right) - upper;
                StoreCells(integral - place * jump, jump, at);
                integral += jump;
                total += upper;
                place += Vector256<double>.One;
            }

            Store(integral, integrals + edge);
            Store(total, totals + edge);
        }
    }

    /// <summary>The transpose of <see cref="Integrate"/>, for tiles that come in reverse order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void IntegrateTransposed(double* cells, int edges, double* integrals, double* totals)
    {
        for (int edge = 0; edge < edges; edge += Quads.Count)
        {
            Vector256<double> integral = Load(integrals + edge), total = Load(totals + edge);
            var place = Vector256.Create(Places - 1.0);
            for (double* first = cells + Cell(edge, 0), at = first + (Places - 1) * Pitch; at >= first; at -= Pitch)
            {
                Vector256<double> left = Vector256.Load(at), right = Vector256.Load(at + Quads.Count);
                Vector256<double> a = Firsts(left, right), jump = integral + (Seconds(left, right) - place * a);
                StoreCells(jump, total - jump, at);
                integral += a;
                place -= Vector256<double>.One;
            }

            Store(integral, integrals + edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreCells(Vector256<double> firsts, Vector256<double> seconds, double* at)
    {
        Firsts(firsts, seconds).Store(at);
        Seconds(firsts, seconds).Store(at + Quads.Count);
    }

    // Taking four cells apart leaves the middle two swapped.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(double* sums) => Vector256.Create(sums[0], sums[2], sums[1], sums[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> values, double* sums) =>
        (sums[0], sums[2], sums[1], sums[3]) = (values[0], values[1], values[2], values[3]);
}
