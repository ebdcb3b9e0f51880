using Ahb.Sweep;

namespace Ahb.Reports;

internal enum ColumnType
{
    Text,
    Number,
    Whole,
    Flag,

    /// <summary>Numbers that were already rounded and written for people, such as "1.2 ms [1.1, 1.4]".</summary>
    Figure,
}

/// <param name="Name">Its name.</param>
/// <param name="Type">The type of its values.</param>
/// <param name="Key">The setting that it shows, unless it is one of those that every table has.</param>
internal sealed record Column(string Name, ColumnType Type, string? Key = null)
{
    /// <summary>The name to use if another column has the same, as a plugin's setting may.</summary>
    public string? LongName => Key?.Replace('.', '_');
}

/// <summary>Rows to export. A value is null or, by its column's type, a string, double, long or bool.</summary>
internal sealed record Table(IReadOnlyList<Column> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>What a person needs to know to read the table.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static Table Of<T>(IReadOnlyList<Field<T>> fields, IEnumerable<T> rows) =>
        new(Distinguish([.. fields.Select(field => field.Column)]), rows.Select(row =>
        {
            var values = new object?[fields.Count];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = fields[i].Read(row);
            }

            return values;
        }));

    /// <summary>The same for people: with notes, and without the columns that are empty in every row.</summary>
    public static Table OfUsed<T>(IReadOnlyList<Field<T>> fields, IReadOnlyList<T> rows, IReadOnlyList<string> notes)
    {
        var used = fields.Where(field => rows.Count == 0 || rows.Any(row => field.Read(row) is not null));
        return Of([.. used], rows) with { Notes = notes };
    }

    /// <summary>The field that a user names in an option, by the name that its column has in the table.</summary>
    public static Field<T> Find<T>(IReadOnlyList<Field<T>> fields, string name, string option)
    {
        var columns = Distinguish([.. fields.Select(field => field.Column)]);
        int at = Array.FindIndex(columns, column => column.Name == name);
        at = at >= 0 ? at : Array.FindIndex(columns, column => column.LongName == name);
        if (at >= 0)
        {
            return fields[at] with { Column = columns[at] };
        }

        if (columns.Where((_, place) => fields[place].Column.Name == name).ToList() is [_, _, ..] alike)
        {
            throw new BadInputException($"{option} names '{name}', and the study has several settings of that name. "
                + $"Write {string.Join(" or ", alike.Select(column => column.Name))}.");
        }

        string[] names = [.. columns.Select(column => column.Name).Distinct()];
        string nearest = Spelling.Nearest(name, names) is { } near ? $" Did you mean '{near}'?" : "";
        throw new BadInputException(
            $"{option} names the column '{name}', which is not there.{nearest} The columns are: {string.Join(", ", names)}.");
    }

    private static Column[] Distinguish(Column[] columns) => Array.ConvertAll(columns, column =>
        column.LongName is { } name && columns.Count(other => other.Name == column.Name) > 1
            ? column with { Name = name }
            : column);
}

/// <summary>A column, and how to read its value from a row.</summary>
internal sealed record Field<T>(Column Column, Func<T, object?> Read)
{
    public static Field<T> Text(string name, Func<T, string?> read) =>
        new(new(name, ColumnType.Text), row => read(row) is { Length: > 0 } text ? text : null);

    public static Field<T> Number(string name, Func<T, double?> read) =>
        new(new(name, ColumnType.Number), row => read(row) is { } number && !double.IsNaN(number) ? number : null);

    public static Field<T> Whole(string name, Func<T, long?> read) => new(new(name, ColumnType.Whole), row => read(row));

    public static Field<T> Flag(string name, Func<T, bool?> read) => new(new(name, ColumnType.Flag), row => read(row));

    public static Field<T> Figure(string name, Func<T, string?> read) => new(new(name, ColumnType.Figure), read);

    public static Field<T> Rounded(string name, Func<T, double?> read) =>
        Figure(name, row => read(row) is { } number && !double.IsNaN(number) ? Numbers.Brief(number) : null);

    /// <summary>The same column, for rows that contain a <typeparamref name="T"/>; empty for those that don't.</summary>
    public Field<TOuter> From<TOuter>(Func<TOuter, T?> part) => new(Column, row => part(row) is { } inner ? Read(inner) : null);
}
