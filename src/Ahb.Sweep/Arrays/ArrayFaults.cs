namespace Ahb.Sweep;

/// <summary>The faults that every array format can have. <see cref="ArrayFile"/> adds the file's name.</summary>
internal static class ArrayFaults
{
    public static BadInputException Truncated(string detail = "it ends in the middle of its data") =>
        new($"The file is truncated: {detail}. Copy or save it again.");

    public static BadInputException Damaged(string detail) => new($"The file is damaged: {detail}. Copy or save it again.");

    public static BadInputException Complex() =>
        new("The values are complex, and only real ones are read. Save the real part, or stack the real and imaginary parts.");

    public static BadInputException Pickled() =>
        new("It holds pickled Python objects, which can run code and are never loaded. Save plain numbers with numpy.save, "
            + "or a sparse matrix with scipy.sparse.save_npz.");

    public static BadInputException NotNumbers(string what) =>
        new($"It holds {what}, not numbers. Choose or save a numeric array.");

    /// <summary>Takes indices from 0, and names them from 1.</summary>
    public static BadInputException NotFinite(double value, int row, int column) =>
        new($"The value at row {row + 1}, column {column + 1} (counted from 1) is {Numbers.Exact(value)}. "
            + "Replace it with a finite number.");

    public static string ShapeText(IReadOnlyList<double> shape) =>
        shape.Count == 0 ? "a single value" : string.Join(" x ", shape.Take(8).Select(Numbers.Exact));

    /// <summary>Text from a file, made short and harmless enough for a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 60)].ToArray().Select(letter => char.IsControl(letter) ? '?' : letter))}'";
}
