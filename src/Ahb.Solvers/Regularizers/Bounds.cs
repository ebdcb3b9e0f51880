using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>The least and the largest value of a solution. Either may be infinite.</summary>
internal readonly record struct Bounds(double Lower, double Upper)
{
    public bool IsOpen => double.IsNegativeInfinity(Lower) && double.IsPositiveInfinity(Upper);

    /// <summary>Refuses bounds with no number between them.</summary>
    public static Bounds Checked(double lower, double upper)
    {
        Require.That(lower < double.PositiveInfinity, lower, nameof(lower), "finite or minus infinity");
        Require.That(upper > double.NegativeInfinity, upper, nameof(upper), "finite or infinity");
        Require.That(lower <= upper, lower, nameof(lower), Invariant($"at most upper ({upper})"));
        return new(lower, upper);
    }
}
