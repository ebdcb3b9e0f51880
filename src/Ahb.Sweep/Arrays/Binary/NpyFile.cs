using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>One NumPy array: a magic string, a version, a Python dictionary as text, and the values.</summary>
internal sealed partial class NpyFile
{
    // NumPy itself refuses headers of more than 10,000 bytes.
    private const int LongestHeader = 1 << 17;

    private readonly string _type;
    private readonly bool _columnMajor;
    private readonly ReadOnlyMemory<byte> _data;

    private NpyFile(string header, ReadOnlyMemory<byte> data)
    {
        var (type, order, shape) = (TypeEntry().Match(header), OrderEntry().Match(header), ShapeEntry().Match(header));
        if (!type.Success || !order.Success || !shape.Success)
        {
            throw ArrayFaults.Damaged("its NumPy header cannot be understood");
        }

        _type = type.Groups[1].Value;
        _columnMajor = order.Groups[1].Value == "True";
        _data = data;
        Shape = [.. shape.Groups[1].Captures.Select(length => double.Parse(length.ValueSpan, CultureInfo.InvariantCulture))];
    }

    public double[] Shape { get; }

    public bool IsBoolean => Element().Kind == 'b';

    /// <summary>The value of an array that holds one short ASCII string, in any of NumPy's encodings.</summary>
    public string Word => Encoding.ASCII.GetString(_data.Span[..Math.Min(_data.Length, 64)]).Replace("\0", "");

    private bool IsBigEndian => _type.StartsWith('>');

    public static NpyFile Read(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        var start = reader.Take(8).Span;
        if (start[0] != 0x93 || !start[1..6].SequenceEqual("NUMPY"u8) || start[6] is < 1 or > 3)
        {
            throw ArrayFaults.Damaged("it does not begin like a NumPy file of versions 1 to 3");
        }

        long length = start[6] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(reader.Take(2).Span) : reader.UInt32();
        return new(Encoding.Latin1.GetString(reader.Take(length).Span), reader.Take(reader.Remaining));
    }

    /// <summary>Reads the header and the slice, and nothing else.</summary>
    public static NumericArray Read(Stream file, ArraySlice slice)
    {
        byte[] start = new byte[Math.Min(file.Length, LongestHeader)];
        file.ReadExactly(start);
        var header = Read(start);
        var (type, offset) = (header.Element(), start.Length - header._data.Length);
        var cut = slice.Of(header.Shape, header._columnMajor);
        return offset + (ArrayLimits.Product(header.Shape) * type.Size) >= file.Length
            ? cut.From(file, offset, type, header.IsBigEndian)
            : throw MoreData();
    }

    /// <summary>All values with the last index running fastest, as the parts of a sparse matrix need them.</summary>
    public double[] ToRowMajor() => !_columnMajor || Shape.Length < 2 ? Stored()
        : Shape is [var rows, var columns] ? NumericArray.ByColumns((int)columns, (int)rows, Stored())
        : throw new BadInputException("Its blocks are in Fortran order. Save the matrix as CSR.");

    private double[] Stored()
    {
        var reader = new ByteReader(_data, IsBigEndian);
        double count = Shape.Contains(0) ? 0 : Shape.Aggregate(1.0, (product, length) => product * length);
        double[] values = reader.Values(Element(), count);
        return reader.Remaining == 0 ? values : throw MoreData();
    }

    private static BadInputException MoreData() => ArrayFaults.Damaged("more data follow than its header describes");

    private ElementType Element() => _type.TrimStart('<', '>', '|', '=') switch
    {
        ['O', ..] => throw ArrayFaults.Pickled(),
        ['c', ..] => throw ArrayFaults.Complex(),
        [var kind, .. var digits] when int.TryParse(digits, out int size)
            && new ElementType(kind, size) is { IsKnown: true } type => type,
        "" => throw ArrayFaults.NotNumbers("records with named fields"),
        _ => throw ArrayFaults.NotNumbers($"the type {ArrayFaults.Quote(_type)}"),
    };

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*([0-9]{1,40})L?\s*,?){0,64}\s*\)""")]
    private static partial Regex ShapeEntry();
}
