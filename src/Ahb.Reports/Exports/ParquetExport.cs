using Parquet;
using Parquet.Schema;

namespace Ahb.Reports;

/// <summary>Apache Parquet with typed, nullable columns.</summary>
internal static class ParquetExport
{
    private const int RowsPerGroup = 50_000;

    public static void Write(Table table, Stream stream) => WriteAsync(table, stream).GetAwaiter().GetResult();

    private static async Task WriteAsync(Table table, Stream stream)
    {
        DataField[] fields = [.. table.Columns.Select(FieldOf)];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (at, column) in table.Columns.Index())
            {
                await (column.Type switch
                {
                    ColumnType.Number => group.WriteAsync<double>(fields[at], Values<double?>(rows, at)),
                    ColumnType.Whole => group.WriteAsync<long>(fields[at], Values<long?>(rows, at)),
                    ColumnType.Flag => group.WriteAsync<bool>(fields[at], Values<bool?>(rows, at)),
                    _ => group.WriteAsync(fields[at], Values<string?>(rows, at)),
                });
            }
        }
    }

    private static DataField FieldOf(Column column) => column.Type switch
    {
        ColumnType.Number => new DataField<double?>(column.Name),
        ColumnType.Whole => new DataField<long?>(column.Name),
        ColumnType.Flag => new DataField<bool?>(column.Name),
        _ => new DataField<string>(column.Name),
    };

    private static T[] Values<T>(object?[][] rows, int column) => Array.ConvertAll(rows, row => (T)row[column]!);
}
