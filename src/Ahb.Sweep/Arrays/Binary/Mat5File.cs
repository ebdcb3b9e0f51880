using System.Text;

namespace Ahb.Sweep;

/// <summary>A MATLAB file of versions 5 to 7, as MathWorks' "MAT-File Format" describes it.</summary>
internal static class Mat5File
{
    private const int HeaderBytes = 128;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;
    private const uint ByteType = 2;
    private const uint DoubleType = 9;

    private enum ArrayClass
    {
        Cell = 1,
        Struct = 2,
        Text = 4,
        Sparse = 5,
        Double = 6,
        UInt64 = 15,
        Opaque = 17,
    }

    // A file that is cut off within its header is known by the words that it starts with.
    public static bool HasHeader(byte[] bytes) => bytes.Length < HeaderBytes
        ? bytes.AsSpan().StartsWith("MATLAB 5.0 MAT"u8) || bytes.AsSpan().StartsWith("MATLAB 7."u8)
        : bytes[124..HeaderBytes] is [0, 1 or 2, (byte)'I', (byte)'M'] or [1 or 2, 0, (byte)'M', (byte)'I'];

    public static bool IsHdf5(byte[] bytes) => bytes.Length >= HeaderBytes && bytes[124] + bytes[125] == 2;

    public static List<Variable> Variables(byte[] bytes)
    {
        var reader = new ByteReader(bytes, bigEndian: new ByteReader(bytes).Take(HeaderBytes).Span[^1] == 'I');
        var variables = new List<Variable>();
        for (reader.Take(HeaderBytes); reader.Remaining > 0;)
        {
            var element = Mat5Element.Next(reader);
            variables.Add(element.IsCompressed ? Compressed(element) : Matrix(element.Open(), element.Open));
        }

        // MATLAB keeps the workspace of its objects in a variable without a name.
        return variables.FindAll(variable => variable.Name != "");
    }

    // Only the beginning is unpacked for the name, so that a large variable costs nothing unless it is wanted.
    private static Variable Compressed(Mat5Element element)
    {
        var head = new ByteReader(Unpacking.Inflate(element.Data, enough: 1), element.BigEndian);
        head.Take(4);
        uint claimed = head.UInt32();
        var whole = new Lazy<Mat5Element>(() =>
        {
            ArrayLimits.RequireBytes(claimed);
            return Mat5Element.Next(new(Unpacking.Inflate(element.Data, enough: claimed + 16L), element.BigEndian));
        });
        return Matrix(head, () => whole.Value.Open());
    }

    private static Variable Matrix(ByteReader head, Func<ByteReader> open, string? fieldName = null)
    {
        var header = Header.Read(head);
        string name = fieldName ?? header.Name;
        ByteReader Body()
        {
            var body = open();
            Header.Read(body);
            return body;
        }

        return header.Class switch
        {
            ArrayClass.Struct when header.Dimensions.All(length => length == 1) => Variable.Struct(name, () => Fields(Body())),
            ArrayClass.Struct => Variable.Other(name, "an array of structs"),
            ArrayClass.Cell => Variable.Other(name, "a cell array"),
            ArrayClass.Text => Variable.Other(name, "text"),
            < ArrayClass.Sparse or > ArrayClass.UInt64 => Variable.Other(name, "a MATLAB object"),
            _ when (header.Flags & ComplexFlag) != 0 => new(name, _ => throw ArrayFaults.Complex()),
            ArrayClass.Sparse => new(name, slice => slice.Cut(Sparse(header, Body()))),
            _ => new(name, slice => slice.OfMatrix(header.Dimensions, columnMajor: true).From(Full(header, Body))),
        };
    }

    private static double[] Full(Header header, Func<ByteReader> body)
    {
        double count = ArrayLimits.Product(header.Dimensions);
        ArrayLimits.RequireValues(count);
        double[] values = Mat5Element.Next(body()).Values();
        return values.Length == count ? values : throw ArrayFaults.Damaged(
            $"a {ArrayFaults.ShapeText(header.Dimensions)} array has {Numbers.Count(values.Length, "value")}");
    }

    private static NumericArray Sparse(Header header, ByteReader body)
    {
        var (rows, columns) = header.Dimensions is [var height, var width]
            ? (height, width)
            : throw ArrayFaults.Damaged("a sparse matrix is not 2-D");
        var (indices, starts, data) = (Mat5Element.Next(body).Values(), Mat5Element.Next(body).Values(), Mat5Element.Next(body));

        // MATLAB labels the bytes of a logical sparse matrix as doubles, so only their number tells that they are bytes.
        bool isLogical = (header.Flags & LogicalFlag) != 0;
        bool isBytes = isLogical && starts.Length > 0 && data.Data.Length >= starts[^1]
            && (data.Data.Length < 8 * starts[^1] || data.Data.Length == indices.Length);
        double[] values = (isBytes && data.Type == DoubleType ? data with { Type = ByteType } : data).Values();
        values = isLogical ? Array.ConvertAll(values, value => value == 0 ? 0 : 1.0) : values;
        return Triplets.Compressed(rows, columns, byRows: false, starts, indices, values);
    }

    private static List<Variable> Fields(ByteReader body)
    {
        int width = Mat5Element.Next(body).Values() is [>= 1 and <= 4096 and var length]
            ? (int)length
            : throw ArrayFaults.Damaged("a struct has no field names");
        return [.. Mat5Element.Next(body).Data.ToArray().Chunk(width).Select(letters =>
        {
            string name = Encoding.Latin1.GetString(letters).Split('\0')[0];
            var field = Mat5Element.Next(body);
            return field.Data.IsEmpty ? Variable.Other(name, "nothing") : Matrix(field.Open(), field.Open, name);
        })];
    }

    private sealed record Header(uint Flags, double[] Dimensions, string Name)
    {
        public ArrayClass Class => (ArrayClass)(Flags & 0xff);

        public static Header Read(ByteReader reader)
        {
            uint flags = Mat5Element.Next(reader).Open().UInt32();
            double[] dimensions = (ArrayClass)(flags & 0xff) == ArrayClass.Opaque ? [] : Mat5Element.Next(reader).Values();
            return new(flags, dimensions, Encoding.Latin1.GetString(Mat5Element.Next(reader).Data.Span));
        }
    }
}
