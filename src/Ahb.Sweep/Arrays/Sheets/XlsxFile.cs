using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Ahb.Sweep;

/// <summary>A workbook. One sheet becomes text, so that its headers, labels and notes are told apart as in any table.</summary>
internal sealed partial class XlsxFile(IExcelDataReader reader, ReadingLog log)
{
    // The library asks for a code page that .NET does not load by itself.
    static XlsxFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private static ReadOnlySpan<byte> ErrorCell => " t=\"e\""u8;

    public static bool IsWorkbook(ZipArchive archive) => archive.Entries.Any(entry =>
        entry.FullName.Replace('\\', '/').Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase));

    /// <summary>The part's name is a sheet, a column, or both as "sheet/column".</summary>
    public static NumericArray Read(ZipArchive archive, ArrayPart part, ReadingLog log)
    {
        var (text, column) = Open(Prepared(archive, log), log, workbook => workbook.Choose(part));
        var table = new ReadingLog { AllowsMissing = log.AllowsMissing };
        try
        {
            return TextTable.Read(text, ArrayPart.Parse(column, table), table, isSheet: true);
        }
        catch (BadInputException fault)
        {
            throw new BadInputException(InRows(fault.Message));
        }
        finally
        {
            table.Parts.ToList().ForEach(line => log.Part(line.Label, InRows(line.Text)));
            table.Notices.ToList().ForEach(notice => log.Notice(InRows(notice)));
            log.FirstMissing = table.FirstMissing is { } place ? InRows(place) : null;
        }
    }

    private static T Open<T>(Stream file, ReadingLog log, Func<XlsxFile, T> read)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            return read(new(reader, log));
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            throw new BadInputException(
                $"The workbook is truncated or damaged: {ArrayFaults.Quote(error.Message)}. Save it again, or as CSV.");
        }
    }

    // The library neither limits nor checks what it unpacks, does not tell a formula from a value, and would give a cell
    // with an error as an empty one. So it gets a copy in which errors are text.
    private static MemoryStream Prepared(ZipArchive archive, ReadingLog log)
    {
        ArrayLimits.RequireText(archive.Entries.Sum(entry => (double)entry.Length));
        var (copy, hasFormulas, isStale) = (new MemoryStream(), false, false);
        using (var zip = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in archive.Entries.Where(entry => entry.Name != ""))
            {
                ReadOnlySpan<byte> xml = Unpacking.Unzip(entry);
                hasFormulas |= xml.IndexOf("</f>"u8) >= 0;
                isStale |= xml.IndexOf("fullCalcOnLoad=\"1\""u8) >= 0 || xml.IndexOf("</f></c>"u8) >= 0;
                using var target = zip.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                for (; xml.IndexOf(ErrorCell) is >= 0 and var at; xml = xml[(at + ErrorCell.Length)..])
                {
                    target.Write(xml[..at]);
                    target.Write(" t=\"str\""u8);
                }

                target.Write(xml);
            }
        }

        if (hasFormulas && isStale)
        {
            log.Notice("The workbook has formulas that no spreadsheet has computed yet, so their cells may be empty or 0. "
                + "Open it in a spreadsheet and save it.");
        }

        return copy;
    }

    private static string InRows(string message) =>
        NumberedLine().Replace(message, line => line.Value[0] == 'L' ? "Row" : "row");

    [GeneratedRegex(@"\b[Ll]ine(?=s? [0-9])")]
    private static partial Regex NumberedLine();

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(40).Select(name => ArrayFaults.Quote(name)));

    /// <summary>The sheet as text, and what is left of the name for the table.</summary>
    private (ReadOnlyMemory<byte> Text, string? Column) Choose(ArrayPart part)
    {
        var sheets = Sheets();
        string typed = part.AsTyped ?? part.Name ?? "";
        bool IsNamed(string sheet) => typed.StartsWith(sheet, StringComparison.OrdinalIgnoreCase)
            && (typed.Length == sheet.Length || typed[sheet.Length] == '/' || part.Name?.Length == sheet.Length);
        string? named = sheets.Keys.Where(IsNamed).MaxBy(sheet => sheet.Length);
        string[] numeric = [.. sheets.Where(sheet => sheet.Value).Select(sheet => sheet.Key)];
        string chosen = named ?? numeric switch
        {
            [var only] => only,
            [] => throw new BadInputException($"None of its sheets has a number: {List(sheets.Keys)}. Choose another file."),
            _ => throw new BadInputException((part.Name is null ? "" : $"There is no sheet '{part.Name}'. ")
                + $"It has several sheets with numbers: {List(numeric)}. Choose one with '#' after the file's name, "
                + $"as in #{numeric[0]}, or one of its columns as in #{numeric[0]}/1."),
        };
        log.Part("sheet", ArrayFaults.Quote(chosen) + (sheets.Count > 1 ? $", of {List(sheets.Keys)}" : ""));
        reader.Reset();
        for (int skipped = 0; skipped < sheets.IndexOf(chosen); skipped++)
        {
            reader.NextResult();
        }

        string rest = typed[(named?.Length ?? 0)..];
        rest = named is null ? rest : rest is ['/', .. var column] ? column : rest.TrimStart();
        return (SheetText.Of(reader, log), rest == "" ? null : rest);
    }

    /// <summary>Each sheet's name, and whether it has a number.</summary>
    private OrderedDictionary<string, bool> Sheets()
    {
        var sheets = new OrderedDictionary<string, bool>();
        do
        {
            sheets.Add(reader.Name ?? "", SheetText.HasNumber(reader));
        }
        while (reader.NextResult());
        return sheets;
    }
}
