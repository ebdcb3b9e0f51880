using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace Ahb.Sweep;

/// <summary>Arrays as files that hold every bit of their values. Equal arrays give equal bytes.</summary>
public static class ArrayWriter
{
    private const int NpyHeaderBytes = 118;
    private const int Mat4Sparse = 2;

    /// <summary>A NumPy .npy file of values that run column by column. One column becomes a vector.</summary>
    public static byte[] Npy(int rows, int columns, ReadOnlySpan<double> values) => columns == 1
        ? Npy("<f8", "False", $"({rows},)", values)
        : Npy("<f8", "True", $"({rows}, {columns})", values);

    /// <summary>What scipy.sparse.save_npz writes for a CSR matrix.</summary>
    internal static byte[] Npz(int rows, int columns, SparseRows sparse)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(archive, "format", Npy("|S3", "False", "()", "csr"u8));
            Add(archive, "shape", Wholes([rows, columns]));
            Add(archive, "indptr", Wholes(sparse.Starts));
            Add(archive, "indices", Wholes(sparse.Columns));
            Add(archive, "data", Npy(sparse.Values.Length, 1, sparse.Values));
        }

        return bytes.ToArray();
    }

    /// <summary>A MATLAB file of version 4, whose one variable is called A.</summary>
    internal static byte[] Mat(int rows, int columns, ReadOnlySpan<double> values, int type = 0) =>
        [.. MemoryMarshal.AsBytes<int>([type, rows, columns, 0, 2]), .. "A\0"u8, .. MemoryMarshal.AsBytes(values)];

    /// <summary>The same for a sparse matrix: a table of row, column and value, by columns, that ends with the size.</summary>
    internal static byte[] Mat(int rows, int columns, SparseRows sparse)
    {
        int length = sparse.Values.Length + 1;
        int[] next = new int[columns + 1];
        Array.ForEach(sparse.Columns, column => next[column + 1]++);
        for (int column = 0; column < columns; column++)
        {
            next[column + 1] += next[column];
        }

        double[] table = new double[3 * length];
        for (int row = 0; row < rows; row++)
        {
            for (int at = sparse.Starts[row]; at < sparse.Starts[row + 1]; at++)
            {
                int line = next[sparse.Columns[at]]++;
                (table[line], table[length + line]) = (row + 1, sparse.Columns[at] + 1);
                table[(2 * length) + line] = sparse.Values[at];
            }
        }

        (table[length - 1], table[(2 * length) - 1]) = (rows, columns);
        return Mat(length, 3, table, Mat4Sparse);
    }

    private static byte[] Wholes(int[] values) => Npy<int>("<i4", "False", $"({values.Length},)", values);

    private static byte[] Npy<T>(string type, string byColumns, string shape, ReadOnlySpan<T> values)
        where T : struct
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {byColumns}, 'shape': {shape}, }}".PadRight(NpyHeaderBytes - 1);
        byte[] text = Encoding.ASCII.GetBytes(header + "\n");
        return [0x93, .. "NUMPY"u8, 1, 0, NpyHeaderBytes, 0, .. text, .. MemoryMarshal.AsBytes(values)];
    }

    private static void Add(ZipArchive archive, string name, byte[] bytes)
    {
        var entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
        entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var stream = entry.Open();
        stream.Write(bytes);
    }
}
