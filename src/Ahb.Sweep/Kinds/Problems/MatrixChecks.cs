namespace Ahb.Sweep;

/// <summary>The mistakes that are easy to make with a matrix from a file.</summary>
internal static class MatrixChecks
{
    // Leaves the iterations twenty decimal digits at either end of a double's range.
    private const int LargestExponent = 285;

    private static readonly string[] Vectors = [Keys.Truth, Keys.Initial, Keys.Data, Keys.Direction];

    /// <summary>Blames the matrix if nothing fits it and everything fits its transpose.</summary>
    public static void RequireRightWayRound(Settings settings, NumericArray matrix)
    {
        var sizes = Vectors.Where(key => settings.Find(key) is not null)
            .Select(key => (Key: key, Length: (long)settings.Find(key)!.Input.Rows * settings.Find(key)!.Input.Columns)).ToList();
        if (matrix.Rows != matrix.Columns && sizes.Count > 0
            && sizes.TrueForAll(size => size.Length == (size.Key is Keys.Truth or Keys.Initial ? matrix.Rows : matrix.Columns)))
        {
            var (key, length) = sizes[0];
            string file = settings.Find(key)!.Display;
            string seen = key == Keys.Data ? $"the data ({file}) have" : $"{Keys.NameOf(key)} ({file}) has";
            string wanted = key is Keys.Truth or Keys.Initial ? $"{matrix.Columns} unknowns" : $"{matrix.Rows} data values";
            throw new BadSettingException(Keys.File, $"The matrix ({settings.Find(Keys.File)!.Display}) seems transposed: {seen} "
                + $"{length} values, but the {matrix.Shape} matrix has {wanted}. They would fit its transpose. Save it with a "
                + "row for each data value, or check that the truth and the data are not swapped.");
        }
    }

    /// <summary>A step holds 1/‖A‖² and a gradient A* y, which must both be doubles.</summary>
    public static void RequireWorkableScale(Settings settings, Inputs inputs, NumericArray matrix)
    {
        double entries = Exponent(matrix);
        double data = inputs.Of(settings, Keys.Data) is { } measured
            ? Exponent(measured)
            : entries + Exponent(inputs.Of(settings, Keys.Truth)!);
        if (new[] { 2 * entries, entries + data }.Any(exponent => Math.Abs(exponent) > LargestExponent))
        {
            throw new BadSettingException(Keys.File, $"The matrix's entries reach 1e{entries:0} and the data 1e{data:0}, so the "
                + "methods' products would leave the range of double precision. Use units that bring both nearer to 1.");
        }
    }

    /// <summary>
    /// The wrong order scrambles an image, and nothing else would show that. Only MATLAB's files leave no doubt.
    /// </summary>
    public static string? DoubtAboutOrder(Settings settings)
    {
        var images = Vectors.Select(settings.Find).OfType<Value>().Where(array => array.Input.Columns > 1).ToList();
        bool hasImage = images.Count > 0 || (settings.Find(Keys.Shape) is { } shape && ShapeRule.Parse(shape.Text).Columns > 1);
        bool fromMatlab = Has(settings.Find(Keys.File)!, ".mat") && !images.Exists(image => Has(image, ".np"));
        return hasImage && !fromMatlab
            ? "The matrix is taken to expect images stacked by columns, as in MATLAB, and to give its data so too. "
                + "If it was built for NumPy's ravel(), add order = \"rows\", and else order = \"columns\"."
            : null;
    }

    private static bool Has(Value file, string extension) => file.Display.Contains(extension, StringComparison.OrdinalIgnoreCase);

    private static double Exponent(NumericArray array)
    {
        double largest = 0;
        foreach (double value in array.Sparse?.Values ?? array.ToColumnMajor())
        {
            largest = double.IsFinite(value) && Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        return largest == 0 ? 0 : Math.Round(Math.Log10(largest));
    }
}
