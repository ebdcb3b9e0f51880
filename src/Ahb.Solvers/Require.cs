using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>Argument checks whose messages give the value seen and the values allowed.</summary>
internal static class Require
{
    public static void That(bool holds, double value, string name, string expectation)
    {
        if (!holds)
        {
            throw new ArgumentException(Invariant($"{name} must be {expectation}, but is {value}."));
        }
    }

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value > 0 && double.IsFinite(value), value, name, "positive and finite");
        return value;
    }

    public static double PositiveOrInfinite(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value > 0, value, name, "positive (infinity is allowed)");
        return value;
    }

    public static void NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value >= 0 && double.IsFinite(value), value, name, "finite and not negative");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Length(
        ReadOnlySpan<double> vector, int length, [CallerArgumentExpression(nameof(vector))] string name = "")
    {
        if (vector.Length != length)
        {
            ThrowWrongLength(name, vector.Length, length);
        }
    }

    public static void FiniteVector(
        ReadOnlySpan<double> vector, int length, [CallerArgumentExpression(nameof(vector))] string name = "")
    {
        Length(vector, length, name);
        int index = VectorKernels.IndexOfNonFinite(vector);
        if (index >= 0)
        {
            That(false, vector[index], Invariant($"{name}[{index}]"), "finite");
        }
    }

    private static void ThrowWrongLength(string name, int actual, int expected) =>
        throw new ArgumentException(Invariant($"{name} has {actual} entries, but its space has {expected}."));
}
