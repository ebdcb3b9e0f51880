using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>The check that every entry of a dense or sparse matrix passes.</summary>
internal static class MatrixEntry
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireFinite(int row, int column, double value)
    {
        if (!double.IsFinite(value))
        {
            Require.That(false, value, Invariant($"matrix[{row}, {column}]"), "finite");
        }
    }
}
