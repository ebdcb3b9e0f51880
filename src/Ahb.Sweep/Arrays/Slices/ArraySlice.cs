using System.Globalization;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>NumPy's basic indexing, as in [:, 0, 10:-10:2]: whole numbers, ranges and one ellipsis.</summary>
/// <param name="text">The slice with its brackets, or null for the whole array.</param>
/// <param name="log">Learns what was cut from which shape.</param>
internal sealed partial class ArraySlice(string? text, ReadingLog log)
{
    private const string Ellipsis = "...";

    // Beyond this, places in a file would overflow.
    private const double MostPlaces = 1e17;

    public static ArraySlice Whole => new(null, new());

    public string? Text => text;

    private string[] Items => field ??= text is null ? [] : ItemsOf(text);

    /// <summary>Where the brackets at the end of a text open, or -1.</summary>
    public static int Start(string text)
    {
        for (int at = text.Length - 1, depth = 0; at >= 0 && text[^1] == ']'; at--)
        {
            depth += text[at] switch { ']' => 1, '[' => -1, _ => 0 };
            if (depth == 0)
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>The part of an array of this shape that is to be read.</summary>
    public ArrayCut Of(IReadOnlyList<double> shape, bool columnMajor = false) => new(Along(shape), columnMajor);

    /// <summary>For formats that store a vector as a matrix of one row: there a lone range runs along the row.</summary>
    public ArrayCut OfMatrix(IReadOnlyList<double> shape, bool columnMajor) =>
        new(Along(shape, shape is [1, _] && Items is [var only] && only.Contains(':') ? [":", only] : Items), columnMajor);

    /// <summary>Cuts an array that had to be read whole.</summary>
    public NumericArray Cut(NumericArray array)
    {
        if (text is null)
        {
            return array;
        }

        double[] shape = [array.Rows, array.Columns];
        return array is { Sparse: { } sparse, Rows: > 1, IsFinite: true }
            && Items.All(item => item.Contains(':') || item == Ellipsis)
            ? SparseCut.Of(sparse, Along(shape))
            : OfMatrix(shape, columnMajor: true).From(array);
    }

    /// <summary>The place on the first axis, if the slice starts with a single one.</summary>
    public long? FirstIndex(long length) =>
        Items is [var first, ..] && first != Ellipsis && Range(first, 0, length) is { IsDropped: true } range
            ? range.First : null;

    /// <summary>What the slice takes along each axis.</summary>
    public AxisRange[] Along(IReadOnlyList<double> shape) => Along(shape, Items);

    private static string[] ItemsOf(string text)
    {
        string[] items = text[1..^1].Split(',', StringSplitOptions.TrimEntries);
        items = items is [_, .., ""] ? items[..^1] : items;
        string? wrong = items.FirstOrDefault(item => item != Ellipsis && !Item().IsMatch(item));
        return wrong is null && items.Count(item => item == Ellipsis) <= 1 ? items : throw new BadInputException(
            $"The slice cannot be understood at {ArrayFaults.Quote(wrong ?? Ellipsis)}. For each axis, write an index from 0 "
            + "or a range start:stop:step, as in [:, 0, 10:-10].");
    }

    private static AxisRange Range(string item, int axis, long length)
    {
        long?[] parts = [.. item.Split(':', StringSplitOptions.TrimEntries)
            .Select(part => part == "" ? (long?)null : long.Parse(part, CultureInfo.InvariantCulture))];
        if (parts is [{ } index])
        {
            return index >= -length && index < length ? AxisRange.At(length, index < 0 ? index + length : index)
                : throw new BadInputException($"Axis {axis} has the length {length}, so there is no index {index}. "
                    + $"Indices count from 0 to {length - 1}.");
        }

        long step = parts.ElementAtOrDefault(2) ?? 1;
        var (low, high) = step > 0 ? (0L, length) : (-1, length - 1);
        long Bound(long? given, long absent) => given is { } at ? Math.Clamp(at < 0 ? at + length : at, low, high) : absent;
        var (start, stop) = (Bound(parts[0], step > 0 ? low : high), Bound(parts[1], step > 0 ? high : low));
        long count = step == 0 ? 0 : (stop - start + step - Math.Sign(step)) / step;
        return count > 0
            ? new(length, Math.Min(start, start + ((count - 1) * step)), count > 1 ? Math.Abs(step) : 1, count)
            {
                IsReversed = step < 0,
            }
            : throw new BadInputException($"The range {item} takes nothing of axis {axis}, which has the length {length}. "
                + "A range starts at its first index, from 0, and ends before its second; its step cannot be 0.");
    }

    [GeneratedRegex(@"^([-+]?[0-9]{1,17}|(([-+]?[0-9]{1,17})?\s*:\s*){1,2}([-+]?[0-9]{1,17})?)$")]
    private static partial Regex Item();

    private AxisRange[] Along(IReadOnlyList<double> shape, string[] items)
    {
        if (!shape.All(length => length >= 1 && double.IsInteger(length)) || ArrayLimits.Product(shape) > MostPlaces)
        {
            ArrayLimits.DenseShape(shape);
            throw ArrayFaults.Damaged($"it gives a size of {ArrayFaults.ShapeText(shape)}");
        }

        int given = items.Count(item => item != Ellipsis);
        if (given > shape.Count)
        {
            throw new BadInputException($"The array is {ArrayFaults.ShapeText(shape)}, and the slice has "
                + $"{(given == 1 ? "an index" : $"{given} indices")}. Give at most one for each of its dimensions.");
        }

        int gap = Array.IndexOf(items, Ellipsis) is >= 0 and var at ? at : items.Length;
        string[] each = [.. items[..gap], .. Enumerable.Repeat(":", shape.Count - given), .. items.Skip(gap + 1)];
        if (text is not null)
        {
            log.Part("slice", $"[{string.Join(", ", each)}] of {ArrayFaults.ShapeText(shape)}");
        }

        return [.. each.Select((item, axis) => Range(item, axis, (long)shape[axis]))];
    }
}
