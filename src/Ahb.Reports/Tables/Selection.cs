using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The rows and columns of a table that a user asks for.</summary>
/// <param name="Where">Picks the rows.</param>
/// <param name="Columns">The columns in their order; none for the table's own.</param>
public sealed record Selection(RowFilter Where, IReadOnlyList<string> Columns)
{
    private const string Option = "--columns";

    public static Selection All { get; } = new(RowFilter.None, []);

    /// <summary>Reads lists such as "method,beta,iterations".</summary>
    public static IReadOnlyList<string> ParseColumns(IEnumerable<string> lists)
    {
        string[] names = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        return names.Contains("")
            ? throw new BadInputException($"{Option} has an empty name. Write it as method,beta,iterations.")
            : names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
                ? throw new BadInputException($"{Option} names '{twice}' twice. Remove one.")
                : names;
    }

    /// <summary>Whether a column of a table for people is among those asked for.</summary>
    internal bool Shows(string title) => Columns.Count == 0 || Columns.Any(name => IsTitled(name, title));

    /// <summary>A table for programs.</summary>
    internal Table Exact<T>(IReadOnlyList<Field<T>> fields, IEnumerable<T> rows) =>
        Table.Of(Columns.Count == 0 ? fields : [.. Columns.Select(name => Find(fields, name))], Where.Apply(fields, rows));

    /// <summary>A table for people. A column that its own layout lacks comes from the exact table, and is rounded.</summary>
    internal Table Rounded<T>(
        IReadOnlyList<Field<T>> own, IReadOnlyList<Field<T>> exact, IReadOnlyList<T> rows, IReadOnlyList<string> notes)
    {
        Field<T> Named(string name) => own.FirstOrDefault(field => IsTitled(name, field.Column.Name))
            ?? Round(Find([.. exact, .. own.Where(field => exact.All(other => !IsTitled(other.Column.Name, field.Column.Name)))],
                name), rows);
        return Columns.Count == 0 ? Table.OfUsed(own, rows, notes)
            : Table.Of([.. Columns.Select(Named)], rows) with { Notes = notes };
    }

    private static bool IsTitled(string name, string title) => Plain(name) == Plain(title);

    private static string Plain(string name) => name.Replace(' ', '_').Replace('-', '_');

    // In a summary, the name of a measure alone stands for its median.
    private static Field<T> Find<T>(IReadOnlyList<Field<T>> fields, string name) =>
        fields.All(field => field.Column.Name != name)
        && fields.FirstOrDefault(field => field.Column.Name == $"{name}_median") is { } median
            ? median with { Column = median.Column with { Name = name } }
            : Table.Find(fields, name, Option);

    private static Field<T> Round<T>(Field<T> field, IReadOnlyList<T> rows)
    {
        if (field.Column.Type != ColumnType.Number)
        {
            return field;
        }

        if (!SettingColumns.IsSetting(field.Column))
        {
            return Field<T>.Rounded(field.Column.Name, row => (double?)field.Read(row));
        }

        // Three digits would turn τ = 1.001 into 1.
        var labels = new ShortValues(rows.Select(field.Read).OfType<double>().Select(number => (Value)number));
        return Field<T>.Figure(
            field.Column.Name, row => field.Read(row) is double number ? Numbers.Exact(labels.Of(number)) : null);
    }
}
