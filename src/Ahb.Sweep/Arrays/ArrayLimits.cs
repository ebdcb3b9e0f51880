namespace Ahb.Sweep;

/// <summary>The largest arrays that are read. A header's claims are checked here before anything is allocated.</summary>
internal static class ArrayLimits
{
    public const int MostBytes = 2_000_000_000;

    // With these, an array's stored form stays below MostBytes.
    public const int MostValues = 150_000_000;
    private const int LongestSide = 30_000_000;
    private const int MostTextBytes = 1_000_000_000;

    public static void RequireBytes(double bytes) => Require(bytes, MostBytes, "bytes");

    public static void RequireValues(double count) => Require(count, MostValues, "values");

    public static void RequireText(double bytes)
    {
        if (bytes > MostTextBytes)
        {
            throw new BadInputException(
                $"The limit for a table is {Numbers.Count(MostTextBytes)} bytes, unpacked. Save it as .npy or .mat.");
        }
    }

    public static double Product(IEnumerable<double> lengths) => lengths.Aggregate(1.0, (count, length) => count * length);

    public static (int Rows, int Columns) Sides(double rows, double columns)
    {
        if (rows == 0 || columns == 0)
        {
            throw new BadInputException(
                $"The array is empty: {Numbers.Exact(rows)} x {Numbers.Exact(columns)}. Give one with values.");
        }

        if (!(rows > 0 && columns > 0 && double.IsInteger(rows) && double.IsInteger(columns)))
        {
            throw ArrayFaults.Damaged($"it gives a size of {Numbers.Exact(rows)} x {Numbers.Exact(columns)}");
        }

        Require(Math.Max(rows, columns), LongestSide, "rows or columns");
        return ((int)rows, (int)columns);
    }

    /// <summary>The rows and columns of a dense array. Beyond two, dimensions of length 1 are dropped.</summary>
    public static (int Rows, int Columns) DenseShape(IReadOnlyList<double> dimensions)
    {
        RequireValues(Product(dimensions));
        return (dimensions.Count > 2 ? [.. dimensions.Where(length => length != 1)] : dimensions) switch
        {
            [] => (1, 1),
            [var length] => Sides(length, 1),
            [var rows, var columns] => Sides(rows, columns),
            _ => throw new BadInputException($"The array is {ArrayFaults.ShapeText(dimensions)}. Give one with values."),
        };
    }

    private static void Require(double claimed, int limit, string what)
    {
        if (claimed > limit)
        {
            throw new BadInputException($"It claims {Numbers.Count(claimed)} {what}, and the limit is {Numbers.Count(limit)}. "
                + "If the file is not damaged, use a slice of it, a sparse matrix, a smaller one or a plugin.");
        }
    }
}
