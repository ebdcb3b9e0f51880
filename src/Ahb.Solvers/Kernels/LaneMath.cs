using System.Numerics;

namespace Ahb.Solvers;

/// <summary>Functions of each lane on its own, made of exactly rounded operations so that all hardware agrees.</summary>
internal static class LaneMath
{
    /// <summary>Clamps each lane. A NaN stays one, so that the solver sees it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Within(this Vector<double> values, double lower, double upper)
    {
        Vector<double> low = new(lower), high = new(upper);
        Vector<double> raised = Vector.ConditionalSelect(Vector.LessThan(values, low), low, values);
        return Vector.ConditionalSelect(Vector.GreaterThan(raised, high), high, raised);
    }
}
