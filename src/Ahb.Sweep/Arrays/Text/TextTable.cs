namespace Ahb.Sweep;

/// <summary>CSV, TSV and white-space text: the whole table, or one column by its header or its number from 1.</summary>
internal sealed class TextTable
{
    private const int MostBytes = 1_000_000_000;

    private readonly TextLayout _layout;
    private readonly int _width;

    private TextTable(TextLayout layout)
    {
        _layout = layout;
        _width = Math.Max(layout.Rows.First().Width, layout.Headers is [var header, ..] ? header.Width : 0);
    }

    public static NumericArray Read(byte[] bytes, string? column)
    {
        string text = bytes.Length <= MostBytes ? TextFile.Decode(bytes) : throw new BadInputException(
            $"The limit for a text table is {Numbers.Count(MostBytes)} bytes. Save it as .npy or .mat.");
        if (text.Contains('\0'))
        {
            throw new BadInputException(
                "The format is unknown, or the file is damaged. Give a .mtx, .npy, .npz or .mat file, or a table as text.");
        }

        var table = new TextTable(new(text, wantsColumn: column is not null));
        return table.Read(column is null ? table.DataColumns() : [table.Find(column)]);
    }

    private static BadInputException Fault(TextRow row, int column, string what) =>
        new($"Line {row.Line}, column {column + 1}: {what}");

    // Under an empty corner stand the row labels of pandas or R, or nothing at all.
    private int[] DataColumns()
    {
        int first = _layout.Rows.Min(row => Array.FindIndex(row.Cells, cell => cell != ""));
        bool hasLabels = _width > first + 1 && _layout.Headers is [var header, ..] && header[first] == "";
        return [.. Enumerable.Range(0, _width).Skip(first + (hasLabels ? 1 : 0))];
    }

    private int Find(string name)
    {
        int[] Named(StringComparison comparison) => [.. Enumerable.Range(0, _width)
            .Where(column => _layout.Headers.Any(header => header[column].Equals(name.Trim(), comparison)))];
        int[] named = Named(StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Named(StringComparison.OrdinalIgnoreCase);
        bool isNumber = int.TryParse(name, out int number) && number >= 1 && number <= _width;
        return isNumber ? number - 1
            : named is [var only] ? only
            : throw new BadInputException(
                $"{(named.Length > 1 ? "Several columns are" : "No column is")} called '{name}'. {Choices()}");
    }

    private string Choices() => (_layout.Headers is [var header, ..]
        ? $"The columns are {string.Join(", ", header.Cells.Take(Math.Min(_width, 40)).Select(cell => ArrayFaults.Quote(cell)))}"
            + ". Choose one by name, or"
        : "There is no header. Choose a column") + $" by a number from #1 to #{_width}.";

    private NumericArray Read(int[] columns)
    {
        char mark = DecimalMark(columns);
        var values = new List<double>();
        foreach (var row in _layout.Rows)
        {
            // Between spaces, a missing cell would shift the later ones into its column.
            if (row.Width > _width
                || (row.Cells.Length < _width && (_layout.Delimiter.Letter == ' ' || columns[^1] >= row.Cells.Length)))
            {
                throw new BadInputException($"Line {row.Line} has {Numbers.Count(row.Width, "value")}, but the table has "
                    + $"{Numbers.Count(_width, "column")}. Correct it, or start it with '#' if it is no data. "
                    + "Is the file truncated?");
            }

            ArrayLimits.RequireValues(values.Count + columns.Length);
            values.AddRange(columns.Select(column => ValueAt(row, column, mark)));
        }

        var (rows, width) = ArrayLimits.Sides(values.Count / columns.Length, columns.Length);
        return NumericArray.Dense(rows, width, NumericArray.ByColumns(rows, width, [.. values]));
    }

    private double ValueAt(TextRow row, int column, char mark)
    {
        string cell = row[column];
        return NumberText.Parse(cell, mark) switch
        {
            { } value when double.IsFinite(value) => value,
            { } value => throw Fault(row, column, $"the value is {Numbers.Exact(value)}. Replace it with a finite number."),
            _ when cell == "" || NumberText.IsMissing(cell) =>
                throw Fault(row, column, "the value is missing. Fill it in, or remove the line."),
            _ when NumberText.IsComplex(cell) => throw Fault(row, column, ArrayFaults.Complex().Message),
            _ => throw Fault(
                row, column, $"{ArrayFaults.Quote(cell)} is no number{(mark == ',' ? " with a decimal comma" : "")}. "
                + (_width > 1 ? $"Correct it, or read one column. {Choices()}" : "Correct it, or start the line with '#'.")),
        };
    }

    /// <summary>The first value that reads only one way decides. One like 1,234 may be a thousand times what it seems.</summary>
    private char DecimalMark(int[] columns)
    {
        (TextRow Row, int Column)? doubtful = null;
        foreach (var (row, column) in _layout.Rows.SelectMany(_ => Enumerable.Range(0, _width), (row, column) => (row, column)))
        {
            var (point, comma) = (NumberText.Parse(row[column], '.'), NumberText.Parse(row[column], ','));
            if ((point is null) != (comma is null))
            {
                return point is null ? ',' : '.';
            }

            doubtful ??= NumberText.MayBeThousands(row[column]) && columns.Contains(column) ? (row, column) : null;
        }

        // Semicolons go with decimal commas, and everything else with points.
        char usual = _layout.Delimiter.Letter == ';' ? ',' : '.';
        return doubtful is not var (line, place) || line[place].Contains(usual) ? usual
            : throw Fault(line, place, $"in {ArrayFaults.Quote(line[place])} the mark may stand for decimals or for thousands. "
                + "Remove the marks between thousands, or add a zero to this value's decimals.");
    }
}
