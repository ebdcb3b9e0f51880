using System.Runtime.CompilerServices;
using System.Text;

namespace Ahb.Sweep;

/// <summary>One variable in Octave's text format.</summary>
/// <param name="keys">Its lines of '# key: value'.</param>
/// <param name="dimensions">The sizes under '# ndims', if it has those. Its values then run column by column.</param>
/// <param name="data">The text of its values.</param>
/// <param name="line">The line at which that starts.</param>
/// <param name="log">Learns which lines were read.</param>
internal sealed class OctaveValue(
    Dictionary<string, string> keys, double[] dimensions, ReadOnlyMemory<byte> data, int line, ReadingLog log)
{
    private const double Epsilon = 2.220446049250313e-16;

    public string Type { get; } = keys.GetValueOrDefault("type", "").Replace("global ", "");

    public double[] Dimensions => Has("ndims") ? dimensions : [Size("rows"), Size("columns")];

    public bool IsNumeric => Type is "bool" or "range" or "double_range" || Type.Split(' ')[^1] is "scalar" or "matrix";

    public bool Has(string key) => keys.ContainsKey(key);

    public double Size(string key) =>
        NumberText.Parse(keys.GetValueOrDefault(key, ""), '.') is >= 0 and var size && double.IsInteger(size)
        ? size
        : throw ArrayFaults.Damaged($"above line {line}, '# {key}:' and a whole number are missing");

    public NumericArray Read(ArraySlice slice)
    {
        var places = new Places("line");
        places.Add(line, line + data.Span.TrimEnd(" \r\n"u8).Count((byte)'\n'));
        log.Part("data", $"{places}, of the type {ArrayFaults.Quote(Type)}");
        return Type.Split(' ') switch
        {
            var words when words.Contains("complex") => throw ArrayFaults.Complex(),
            ["range" or "double_range"] => slice.Cut(Range()),
            ["bool"] or [.., "scalar"] => slice.Cut(NumericArray.Dense(1, 1, Values(1))),
            ["sparse", ..] => slice.Cut(Sparse()),
            [.., "diagonal", _] => slice.Cut(Diagonal()),
            ["permutation", _] => slice.Cut(Permutation()),
            _ => slice.OfMatrix(Dimensions, columnMajor: Has("ndims")).From(AllValues()),
        };
    }

    private double[] AllValues()
    {
        ArrayLimits.RequireValues(ArrayLimits.Product(Dimensions));
        return Values((int)ArrayLimits.Product(Dimensions));
    }

    private NumericArray Sparse()
    {
        double[] table = Values(3 * Size("nnz"));
        var entries = new Triplets(Size("rows"), Size("columns"), table.Length / 3);
        for (int at = 0; at < table.Length; at += 3)
        {
            entries.Add(table[at] - 1, table[at + 1] - 1, table[at + 2]);
        }

        return entries.ToArray();
    }

    private NumericArray Diagonal() =>
        OnePerLine(Size("rows"), Size("columns"), Values(Math.Min(Size("rows"), Size("columns"))), (at, value) =>
            (at, at, value));

    private NumericArray Permutation() => OnePerLine(Size("size"), Size("size"), Values(Size("size")), (at, place) =>
        keys.GetValueOrDefault("orient") == "c" ? (place - 1, at, 1) : (at, place - 1, 1));

    private static NumericArray OnePerLine(
        double rows, double columns, double[] values, Func<double, double, (double, double, double)> entry)
    {
        var entries = new Triplets(rows, columns, values.Length);
        foreach (var (row, column, value) in values.Select((value, at) => entry(at, value)))
        {
            entries.Add(row, column, value);
        }

        return entries.ToArray();
    }

    // The limit counts if rounding alone keeps the last step from it. With a step of 0, it is the number of values.
    private NumericArray Range()
    {
        double[] given = Values(3);
        var (start, limit, step) = (given[0], given[1], given[2]);
        double steps = Math.Round((limit - start) / step);
        bool reaches =
            Math.Abs(start + (steps * step) - limit) <= 3 * Epsilon * Math.Max(Math.Abs(limit), Math.Abs(steps * step));
        var (_, count) = ArrayLimits.Sides(1, step == 0
            ? limit : Math.Max(0, (reaches ? steps : Math.Floor((limit - start) / step)) + 1));
        return NumericArray.Dense(1, count, [.. Enumerable.Range(0, count).Select(at => start + (at * step))
            .Select(value => step > 0 ? Math.Min(value, limit) : step < 0 ? Math.Max(value, limit) : value)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Values(double count)
    {
        var text = data.Span;
        var values = count <= text.Length ? new double[(int)count] : throw TooFew(count);
        int filled = 0;
        for (int at = 0; at < text.Length;)
        {
            if (text[at] <= ' ')
            {
                at++;
            }
            else if (text[at] is (byte)'#' or (byte)'%')
            {
                at = TextLine.At(data, at, 0).Next;
            }
            else
            {
                int end = filled < values.Length ? NumberScanner.Scan(text, at, (byte)'.', out values[filled++])
                    : throw TooMany(at, count);
                at = end >= 0 && NumberScanner.At(text, end) <= ' ' ? end : throw NoNumber(at);
            }
        }

        return filled == values.Length ? values : throw TooFew(count);
    }

    private int LineAt(int at) => line + data.Span[..at].Count((byte)'\n');

    private BadInputException TooFew(double count) =>
        ArrayFaults.Truncated($"{Numbers.Count(count)} numbers should follow from line {line} on");

    private BadInputException TooMany(int at, double count) =>
        new($"Line {LineAt(at)}: more follows after the {Numbers.Count(count)} numbers that the lines with '#' declare. "
            + "Correct those.");

    private BadInputException NoNumber(int at)
    {
        var rest = data.Span[at..];
        string word = Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, 60)]).Split(' ', '\t', '\r', '\n')[0];
        return new($"Line {LineAt(at)}: the value is {ArrayFaults.Quote(word)}. Replace it with a finite number.");
    }
}
