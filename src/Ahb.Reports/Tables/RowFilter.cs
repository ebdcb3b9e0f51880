using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What --where asks for: the rows that have, in every column named, one of the values given for it.</summary>
public sealed class RowFilter
{
    private readonly ILookup<string, string> _typedByColumn;

    private RowFilter(ILookup<string, string> typedByColumn) => _typedByColumn = typedByColumn;

    public static RowFilter None { get; } = Parse([]);

    public bool IsEmpty => _typedByColumn.Count == 0;

    /// <summary>The columns that it names.</summary>
    internal IEnumerable<string> Columns => _typedByColumn.Select(column => column.Key);

    /// <summary>Reads conditions such as "noise=0.01" and "beta=0.9,inf".</summary>
    public static RowFilter Parse(IEnumerable<string> conditions) => new(conditions
        .Select(condition => condition.Split('=', 2, StringSplitOptions.TrimEntries) is [not "", _] parts ? parts
            : throw new BadInputException($"--where cannot be '{condition}'. Write COLUMN=VALUE, as in noise=0.01."))
        .ToLookup(parts => parts[0], parts => parts[1]));

    public override string ToString() =>
        string.Join(" and ", _typedByColumn.Select(column => $"{column.Key}={string.Join(',', column)}"));

    /// <summary>The cells that it keeps, by the columns of summary.csv, in the study's order.</summary>
    internal IReadOnlyList<CellSummary> Cells(Analysis analysis) =>
        IsEmpty ? analysis.Cells : [.. Apply(SummaryTable.Fields(analysis), analysis.Cells)];

    /// <summary>The rows that it keeps. They are read twice, since a value that no row has is refused at once.</summary>
    internal IEnumerable<T> Apply<T>(IReadOnlyList<Field<T>> fields, IEnumerable<T> rows)
    {
        var named = _typedByColumn.Select(column => (Typed: column, Field: Table.Find(fields, column.Key, "--where"))).ToList();
        if (IsEmpty || !rows.Any())
        {
            return rows;
        }

        var tests = named.ConvertAll(column =>
        {
            var values = new ColumnValues(column.Field.Column, rows.Select(column.Field.Read));
            return (column.Field, Wanted: column.Typed.SelectMany(values.Meant).ToHashSet());
        });
        var kept = rows.Where(row => tests.TrueForAll(test => test.Wanted.Contains(test.Field.Read(row))));
        return kept.Any() ? kept : throw new BadInputException(
            $"No row has {this} together, though each occurs on its own. Change or remove one --where.");
    }
}
