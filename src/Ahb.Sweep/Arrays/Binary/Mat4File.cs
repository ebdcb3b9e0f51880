using System.Buffers.Binary;
using System.Text;

namespace Ahb.Sweep;

/// <summary>A MATLAB version 4 file: matrices one after the other, each behind five integers and its name.</summary>
internal static class Mat4File
{
    private const int LargestCode = 1052;

    private static readonly ElementType[] Types = [new('f', 8), new('f', 4), new('i', 4), new('i', 2), new('u', 2), new('u', 1)];

    public static bool HasHeader(byte[] bytes) => bytes is [_, _, 0, 0, ..] or [0, 0, _, _, ..];

    public static List<Variable> Variables(byte[] bytes)
    {
        var reader = new ByteReader(bytes, bigEndian: BinaryPrimitives.ReadUInt32LittleEndian(bytes) > LargestCode);
        var variables = new List<Variable>();
        while (reader.Remaining > 0)
        {
            variables.Add(Next(reader));
        }

        return variables;
    }

    // The code's decimal digits are the byte order, 0, the number type, and 0 for full, 1 for text or 2 for sparse.
    private static Variable Next(ByteReader reader)
    {
        var (code, rows, columns, imaginary) = (reader.UInt32(), reader.UInt32(), reader.UInt32(), reader.UInt32());
        if (code > LargestCode || code % 1000 >= 10 * Types.Length || code % 10 > 2 || imaginary > 1)
        {
            throw ArrayFaults.Damaged("it is no MATLAB file with IEEE numbers");
        }

        string name = Encoding.Latin1.GetString(reader.Take(reader.UInt32()).Span).TrimEnd('\0');
        var type = Types[code % 100 / 10];
        ArrayLimits.RequireValues((double)rows * columns);
        var data = reader.Take((long)rows * columns * type.Size * (1 + imaginary));
        double[] Values() => imaginary == 0 ? type.Decode(data.Span, reader.BigEndian) : throw ArrayFaults.Complex();
        return (code % 10) switch
        {
            0 => new(name, slice => slice.OfMatrix([rows, columns], columnMajor: true).From(Values())),
            1 => Variable.Other(name, "text"),
            _ => new(name, slice => slice.Cut(Sparse(ArrayLimits.Sides(rows, columns), Values()))),
        };
    }

    // A table of row, column and value. Its last line holds the matrix's size.
    private static NumericArray Sparse((int Rows, int Columns) size, double[] table)
    {
        int lines = size.Rows;
        if (size.Columns != 3)
        {
            throw size.Columns == 4
                ? ArrayFaults.Complex()
                : ArrayFaults.Damaged("its sparse matrix is no table of three columns");
        }

        var entries = new Triplets(table[lines - 1], table[(2 * lines) - 1], lines);
        for (int at = 0; at < lines - 1; at++)
        {
            entries.Add(table[at] - 1, table[lines + at] - 1, table[(2 * lines) + at]);
        }

        return entries.ToArray();
    }
}
