using System.Runtime.CompilerServices;

namespace Ahb.Sweep;

/// <summary>Decides what the commas and points in a table's numbers mean.</summary>
internal static class DecimalMark
{
    /// <summary>The first value that reads only one way decides. One like 1,234 may be a thousand times what it seems.</summary>
    public static char Of(ReadOnlyMemory<byte> text, TextLine first, TableShape shape, ColumnRole[] roles, ReadingLog? doubts)
    {
        // Semicolons go with decimal commas, and everything else with points.
        char usual = shape.Delimiter.Letter == ';' ? ',' : '.';
        var body = text.Span[first.Start..];
        bool mayBeOther = shape.Delimiter.Letter == ',' ? HasQuotedComma(body) : body.Contains((byte)(usual == '.' ? ',' : '.'));
        if (!mayBeOther && doubts is null)
        {
            return usual;
        }

        (TextRow Row, int Column)? doubtful = null;
        foreach (var row in TextLine.From(text, first.Start, first.Number)
            .Where(line => line.Bytes.Span.ContainsAny(".,"u8) && line.IsContent).Select(shape.RowOf))
        {
            var cells = row.KindOf(shape.Key) == CellKind.Text ? [] : CellsOf(row);
            foreach (var (column, cell) in cells.Take(roles.Length).Index()
                .Where(cell => cell.Item.AsSpan().ContainsAny('.', ',')))
            {
                var (point, comma) = (NumberText.Parse(cell, '.'), NumberText.Parse(cell, ','));
                if ((point is null) != (comma is null))
                {
                    return point is null ? ',' : '.';
                }

                doubtful ??= roles[column] == ColumnRole.Read && NumberText.MayBeThousands(cell) ? (row.Whole, column) : null;
            }
        }

        if (doubtful is var (line, place))
        {
            string doubt = $"Line {line.Line.Number}, column {place + 1}: in {ArrayFaults.Quote(line[place])} the mark may "
                + "stand for "
                + "decimals or for thousands. Remove the marks between thousands, or add a zero to this value's decimals.";
            doubts?.Notice($"{doubt} It was read as a decimal mark.");
            return line[place].Contains(usual) ? usual : throw new BadInputException(doubt);
        }

        return usual;
    }

    /// <summary>"1,5" on every line is two whole numbers, or one with a decimal comma.</summary>
    public static bool IsOneColumnWithCommas(
        ReadOnlyMemory<byte> text, TableShape shape, TextLayout layout, string? name, ReadingLog log)
    {
        var first = layout.First;
        var heading = layout.Preamble.LastOrDefault(row => row.Line.IsContent);
        if (shape.Delimiter.Letter != ',' || shape.Width > 2 || shape.Key > 0 || layout.NumberHeaders.Count > 0
            || first.Line.Beginning.Contains('"') || (int.TryParse(name, out int asked) && asked == 2)
            || layout.Preamble.Any(row => row.Width == 2 && (row == heading || row.Line.IsComment))
            || Survey(text.Span[first.Line.Start..]) is not { } found)
        {
            return false;
        }

        bool hasHeading = heading?.Width == 1;
        if (found.LeadingZero || found.Bare > 1 || (found.Bare == 1 && (hasHeading || !found.EndsBare)))
        {
            return true;
        }

        string doubt = $"Line {first.Line.Number}: {first.Line.Quoted} may be two columns or a number with a decimal comma. "
            + "Add the first line 'sep=,' for columns, or 'sep=;' for decimal commas.";
        if (name != "1")
        {
            return name is null ? throw new BadInputException(doubt)
                : hasHeading && heading![0].Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);
        }

        // A column's name is a word and perhaps a unit, where a title has more.
        bool isOne = hasHeading && !heading![0].Split('(', '[')[0].Trim().Contains(' ');
        log.Notice($"{doubt} It was read as {(isOne ? "one number" : "two columns")}.");
        return isOne;
    }

    private static IEnumerable<string> CellsOf(TextRow row)
    {
        foreach (string cell in row.Cells)
        {
            yield return cell;
        }

        foreach (string cell in row.Whole.Cells.Skip(row.Cells.Length))
        {
            yield return cell;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasQuotedComma(ReadOnlySpan<byte> body)
    {
        bool quoted = false;
        for (int at = body.IndexOf((byte)'"'); at >= 0 && at < body.Length - 1; at++)
        {
            quoted = body[at] == '"' ? !quoted : quoted && body[at] is not ((byte)'\n' or (byte)'\r');
            if (quoted && body[at] == ',' && char.IsAsciiDigit((char)body[at + 1]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Null if some line that starts like a number is not one number with a decimal comma.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (bool LeadingZero, int Bare, bool EndsBare)? Survey(ReadOnlySpan<byte> body)
    {
        var (leadingZero, bare, endsBare, commas) = (false, 0, false, 0);
        for (int at = 0; at < body.Length; at++)
        {
            int start = body[at] == 0xe2 && body[at..].StartsWith("−"u8) ? at + 3 : at;
            int end = NumberScanner.Scan(body, start, (byte)',', out _);
            if (end < 0)
            {
                // White space is passed a byte at a time, and text to the end of its line.
                at += body[at] <= ' ' ? 0 : body[at..].IndexOfAny("\r\n"u8) is >= 0 and var length ? length : body.Length;
                continue;
            }

            int comma = start;
            while (comma < end && body[comma] != ',')
            {
                comma++;
            }

            bool isNegative = start > at || body[at] == '-';
            for (at = end; NumberScanner.At(body, at) is (byte)' ' or (byte)'\t';)
            {
                at++;
            }

            if (NumberScanner.At(body, at) is not ((byte)'\n' or (byte)'\r' or (byte)'#') || comma == end - 1 || comma == start)
            {
                return null;
            }

            endsBare = comma == end;
            (bare, commas) = endsBare ? (bare + 1, commas) : (bare, commas + 1);
            leadingZero |= !endsBare && ((body[comma + 1] == '0' && char.IsAsciiDigit((char)NumberScanner.At(body, comma + 2)))
                || (isNegative && body[comma - 1] == '0' && (comma == start + 1 || body[comma - 2] == '-')));
            at -= NumberScanner.At(body, at) == '#' ? 1 : 0;
        }

        return commas > 0 ? (leadingZero, bare, endsBare) : null;
    }
}
