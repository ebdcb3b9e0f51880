using System.Text;

namespace Ahb.Sweep;

/// <summary>NIST's Matrix Market format, read straight from its bytes, since such files run to gigabytes.</summary>
internal sealed class MatrixMarketFile(ReadOnlyMemory<byte> text)
{
    private const string Banner = "MatrixMarket";

    private int _position;
    private int _line = 1;

    /// <summary>The file as ASCII or UTF-8 from its banner on, or null if it is not Matrix Market.</summary>
    public static ReadOnlyMemory<byte>? TextOf(byte[] bytes)
    {
        // Some writers lose a % to printf. A comment that only mentions the format has no layout after the name.
        string start = TextFile.Decode(bytes[..Math.Min(bytes.Length, 400)]).TrimStart();
        if (!start.StartsWith("%%" + Banner, StringComparison.OrdinalIgnoreCase) && !(start.StartsWith('%')
            && start.TrimStart('%', ' ').ToLowerInvariant().Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries)
                is ["matrixmarket", _, "coordinate" or "array", ..]))
        {
            return null;
        }

        bytes = bytes.AsSpan(0, 12).Contains((byte)0) ? Encoding.UTF8.GetBytes(TextFile.Decode(bytes)) : bytes;
        return bytes.AsMemory(bytes.AsSpan().IndexOfAny("Mm"u8));
    }

    public NumericArray Read()
    {
        var (coordinate, pattern, mirror) = ReadBanner();
        var (rows, columns) = NextLine()
            ? ArrayLimits.Sides(Number(), Number())
            : throw ArrayFaults.Truncated("it has no line with the size");
        if (mirror != 0 && rows != columns)
        {
            throw new BadInputException(
                $"The banner says symmetric, but the matrix is {rows} x {columns}. Change it to 'general'.");
        }

        return coordinate ? ReadEntries(rows, columns, pattern, mirror) : ReadArray(rows, columns, mirror);
    }

    /// <returns>The layout, and the factor by which an entry appears on the other side of the diagonal.</returns>
    private (bool Coordinate, bool Pattern, int Mirror) ReadBanner()
    {
        string[] words = new string[5];
        for (int at = 0; at < words.Length; at++)
        {
            words[at] = Encoding.Latin1.GetString(Word()).ToLowerInvariant();
        }

        int? mirror = words[4] switch { "general" => 0, "symmetric" or "hermitian" => 1, "skew-symmetric" => -1, _ => null };
        return (words[1], words[2], words[3]) switch
        {
            (_, _, "complex") => throw ArrayFaults.Complex(),
            ("matrix", "coordinate" or "array", "real" or "double" or "integer" or "unsigned-integer")
                or ("matrix", "coordinate", "pattern")
                when mirror is not null => (words[2] == "coordinate", words[3] == "pattern", mirror.Value),
            _ => throw new BadInputException(
                $"Line 1: {ArrayFaults.Quote(string.Join(' ', words[1..]).Trim())} is not understood. Write "
                + "'matrix', then coordinate or array; real, integer or pattern; and general, symmetric or skew-symmetric."),
        };
    }

    private NumericArray ReadEntries(int rows, int columns, bool pattern, int mirror)
    {
        int count = Declared(Number(), bytesEach: 4);
        var entries = new Triplets(rows, columns, count);
        int side = 0;
        for (int entry = 0; entry < count; entry++)
        {
            RequireLine(entry, count);
            var (row, column, value) = (Index(rows, "row"), Index(columns, "column"), pattern ? 1 : Value());
            entries.Add(row, column, value);
            if (mirror != 0 && (row != column || (mirror < 0 && value != 0)))
            {
                side = side == 0 ? Math.Sign(row - column) : side;
                entries.Add(column, row, side != 0 && side == Math.Sign(row - column) ? mirror * value : throw Fault(
                    "a symmetric file lists one triangle only, and a skew one no diagonal. If it lists all entries, "
                        + "say 'general'"));
            }
        }

        RequireEnd(count);
        return entries.ToArray();
    }

    private NumericArray ReadArray(int rows, int columns, int mirror)
    {
        ArrayLimits.RequireValues((double)rows * columns);
        int count = Declared(mirror == 0 ? rows * columns : rows * (rows + mirror) / 2, bytesEach: 2);
        var values = new double[rows * columns];
        for (int column = 0, entry = 0; column < columns; column++)
        {
            for (int row = mirror == 0 ? 0 : mirror > 0 ? column : column + 1; row < rows; row++)
            {
                RequireLine(entry++, count);
                double value = values[(column * rows) + row] = Value();
                if (mirror != 0)
                {
                    values[(row * rows) + column] = mirror * value;
                }
            }
        }

        RequireEnd(count);
        return NumericArray.Dense(rows, columns, values);
    }

    private int Declared(double count, int bytesEach)
    {
        ArrayLimits.RequireValues(count);
        return !(count >= 0 && double.IsInteger(count)) ? throw Fault("the number of entries must be whole. Correct it")
            : count * bytesEach > text.Length ? throw ArrayFaults.Truncated(
                $"it is far too short for its {Numbers.Count(count)} entries")
            : (int)count;
    }

    private void RequireLine(int read, int count)
    {
        if (!NextLine())
        {
            throw ArrayFaults.Truncated($"it ends after {Numbers.Count(read)} of its {Numbers.Count(count)} entries");
        }
    }

    private void RequireEnd(int count)
    {
        if (NextLine())
        {
            throw Fault($"more follows after the {Numbers.Count(count)} entries that the size line declares. Correct that line");
        }
    }

    private int Index(int count, string what) => Number() is var index && index >= 1 && index <= count && double.IsInteger(index)
        ? (int)index - 1
        : throw Fault($"{what} {Numbers.Exact(index)} is not from 1 to {count}. Correct it, or the size line");

    private double Value() => Number() is var value && double.IsFinite(value)
        ? value
        : throw Fault($"the value is {Numbers.Exact(value)}. Replace it with a finite number");

    private double Number()
    {
        var word = Word();
        return NumberScanner.Scan(word, 0, (byte)'.', out double number) == word.Length
            ? number
            : UnusualNumber(Encoding.UTF8.GetString(word));
    }

    private double UnusualNumber(string word) => NumberText.Parse(word, decimalMark: '.') ?? throw (
        _position == text.Length ? ArrayFaults.Truncated($"it ends in the middle of line {_line}")
        : Fault(word == "" ? "a number is missing. Add it" : $"{ArrayFaults.Quote(word)} is no number. Correct it"));

    /// <summary>The next word of this line; empty at its end.</summary>
    private ReadOnlySpan<byte> Word()
    {
        var bytes = text.Span;
        int start = _position;
        while (start < bytes.Length && bytes[start] is (byte)' ' or (byte)'\t')
        {
            start++;
        }

        int length = bytes[start..].IndexOfAnyInRange((byte)0, (byte)' ');
        _position = length < 0 ? bytes.Length : start + length;
        return bytes[start.._position];
    }

    /// <summary>Moves to the next line that is neither empty nor a comment, if there is one.</summary>
    private bool NextLine()
    {
        var bytes = text.Span;
        for (int from = _line; _position < bytes.Length; _position++)
        {
            byte letter = bytes[_position];
            if (letter == '%')
            {
                int length = bytes[_position..].IndexOfAny("\r\n"u8);
                _position = (length < 0 ? bytes.Length : _position + length) - 1;
            }
            else if (letter > ' ')
            {
                return _line > from
                    ? true
                    : throw Fault("it has more values than the banner says. Correct the line or the banner");
            }

            _line += letter == '\n' || (letter == '\r' && !bytes[_position..].StartsWith("\r\n"u8)) ? 1 : 0;
        }

        return false;
    }

    private BadInputException Fault(string what) => new($"Line {_line}: {what}.");
}
