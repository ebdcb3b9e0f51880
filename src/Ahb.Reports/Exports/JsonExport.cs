using System.Text.Json;

namespace Ahb.Reports;

/// <summary>An array of objects, one to a line. JSON has no infinity, so that becomes the string "inf".</summary>
internal static class JsonExport
{
    public static void Write(Table table, Stream stream)
    {
        var buffered = new BufferedStream(stream, 1 << 16);
        var line = new System.Buffers.ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line);
        buffered.Write("["u8);
        foreach (var (index, row) in table.Rows.Index())
        {
            line.ResetWrittenCount();
            json.Reset();
            WriteRow(json, table.Columns, row);
            json.Flush();
            buffered.Write(index == 0 ? "\n"u8 : ",\n"u8);
            buffered.Write(line.WrittenSpan);
        }

        buffered.Write("\n]\n"u8);
        buffered.Flush();
    }

    private static void WriteRow(Utf8JsonWriter json, IReadOnlyList<Column> columns, object?[] row)
    {
        json.WriteStartObject();
        foreach (var (column, value) in columns.Zip(row))
        {
            json.WritePropertyName(column.Name);
            if (value is string || (value is double number && double.IsInfinity(number)))
            {
                json.WriteStringValue(PlainText.Of(value));
            }
            else
            {
                json.WriteRawValue(value is null ? "null" : PlainText.Of(value), skipInputValidation: true);
            }
        }

        json.WriteEndObject();
    }
}
