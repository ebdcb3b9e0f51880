using System.IO.Compression;
using System.Text;

namespace Ahb.Tests;

/// <summary>The files come from tests/arrays/make.py.</summary>
public sealed class ArrayFileTests
{
    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests/arrays");

    public static TheoryData<string> GoodFiles => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path))
        .Where(name => !name.StartsWith("bad", StringComparison.Ordinal) && name != "make.py")];

    [Fact]
    public void Values_keep_their_places()
    {
        var (full, thin) = (ArrayFile.Read("full.npy", Folder), ArrayFile.Read("thin.npy", Folder));

        Assert.Equal(("6 x 4", "8 x 6"), (full.Shape, thin.Shape));
        Assert.Equal([1, 5, 9, 2, 6, 1, 2, 0], full.ToColumnMajor()[..8]);
        Assert.Equal([1.5, -2, 0.1, 4e-3, 1e5, -7.25, 6], thin.Sparse!.Values);
        Assert.Equal([0, 4, 1, 2, 3, 0, 5], thin.Sparse.Columns);
    }

    [Theory]
    [MemberData(nameof(GoodFiles))]
    public void Every_format_gives_the_same_array(string file)
    {
        var array = ArrayFile.Read(file, Folder);

        Assert.Equal(ArrayFile.Read($"{file.Split('-', '.')[0]}.npy", Folder).ToBytes(), array.ToBytes());
        Assert.Equal(array.ToColumnMajor(), NumericArray.FromBytes(array.ToBytes()).ToColumnMajor());
    }

    [Theory]
    [InlineData("bad-two.npz#b", "6 x 1")]
    [InlineData("bad-two.mat#s.b", "1 x 6")]
    [InlineData("full-dense-v7.mat#s.t.A", "6 x 4")]
    [InlineData("thin-sparse-v73.mat#s.A", "8 x 6")]
    [InlineData("full.txt#2", "6 x 1")]
    public void A_name_chooses_among_several(string reference, string shape) =>
        Assert.Equal(shape, ArrayFile.Read(reference, Folder).Shape);

    [Theory]
    [InlineData("bad-complex.npy", "are complex")]
    [InlineData("bad-complex.mtx", "are complex")]
    [InlineData("bad-complex.mat", "are complex")]
    [InlineData("bad-complex-v73.mat", "are complex")]
    [InlineData("bad-objects.npy", "pickled")]
    [InlineData("bad-pickle.npy", "pickled")]
    [InlineData("bad-nan.npy", "row 2, column 3 (counted from 1) is NaN")]
    [InlineData("bad-inf.npz", "row 8, column 6 (counted from 1) is inf")]
    [InlineData("bad-cube.npy", "2 x 3 x 4")]
    [InlineData("bad-two.npz", "several variables: A, b.")]
    [InlineData("bad-two.mat", "several variables: A, s.b, s.c.")]
    [InlineData("bad-two.mat#B", "no variable 'B'. The file has: A, s.b, s.c.")]
    [InlineData("bad-two.mat#s.c", "holds text")]
    [InlineData("bad-dotted.npz#a", "no variable 'a'")]
    [InlineData("full.npy#A", "has no name")]
    [InlineData("none.npy#A", "There is no file")]
    public void A_bad_file_is_refused_with_its_name_and_the_cause(string reference, string cause)
    {
        string message = Assert.Throws<BadInputException>(() => ArrayFile.Read(reference, Folder)).Message;

        Assert.Contains(reference.Split('#')[0], message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("coordinate real general\n2 2 1\n3 1 1", "Line 3: row 3 is not from 1 to 2")]
    [InlineData("coordinate real general\n2 2 1\n1 1 nan", "Line 3: the value is NaN")]
    [InlineData("coordinate real general\n2 2 2\n1 1 1\n", "ends after 1 of its 2 entries")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1\n2 2 1", "Line 4: more follows")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1 5", "Line 3: it has more values")]
    [InlineData("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1", "one triangle only")]
    [InlineData("coordinate real general\n9 9 99999999999", "the limit is 150,000,000")]
    [InlineData("array real general\n100000 100000", "the limit is 150,000,000")]
    [InlineData("array real general\n10000 10000\n1", "far too short")]
    public void A_bad_matrix_market_file_is_refused_with_the_line(string text, string cause) =>
        Assert.Contains(cause, Refusal(Encoding.ASCII.GetBytes($"%%MatrixMarket matrix {text}")));

    [Fact]
    public void Matrix_market_entries_may_repeat_and_come_in_any_order_and_encoding()
    {
        const string Text =
            "%%matrixmarket Matrix Coordinate Real General\r\n% note\r\n\r\n1 3 3\r\n1 3 1.0D1\r\n 1\t1 2\r\n1 3 -4";

        Assert.Equal([2, 0, 6], ArrayFile.Parse([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Text)], "a", null)
            .ToColumnMajor());
    }

    [Theory]
    [InlineData("(100000, 100000)", "the limit is")]
    [InlineData("(10000, 10000)", "truncated")]
    public void A_header_that_claims_too_much_is_refused_before_allocating(string shape, string cause)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}}}");
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(cause, Refusal([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header]));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    [Fact]
    public void An_archive_that_claims_too_much_is_refused()
    {
        byte[] zip = File.ReadAllBytes(Path.Combine(Folder, "full.npz"));
        BitConverter.GetBytes(4_000_000_000).CopyTo(zip, zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);

        Assert.Contains("claims 4,000,000,000 bytes", Refusal(zip));
    }

    [Fact]
    public void An_hdf5_size_that_the_file_cannot_hold_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Path.Combine(Folder, "full-single-v73.mat"));
        bytes[bytes.AsSpan().IndexOf<byte>([4, 0, 0, 0, 0, 0, 0, 0, 6]) + 2] = 0xff;

        Assert.Contains("far too short", Refusal(bytes));
    }

    [Theory]
    [MemberData(nameof(GoodFiles))]
    public void A_truncated_file_is_refused(string file)
    {
        byte[] bytes = File.ReadAllBytes(Path.Combine(Folder, file));

        // Cut within a line, since a text table with fewer lines is a table too.
        int length = file.EndsWith(".txt", StringComparison.Ordinal) ? bytes.Length - 30 : bytes.Length * 4 / 5;
        Assert.Contains("truncated", Refusal(bytes[..length], file));
    }

    [Theory]
    [MemberData(nameof(GoodFiles))]
    public void A_mutated_file_gives_an_array_or_a_clear_error(string file)
    {
        byte[] original = File.ReadAllBytes(Path.Combine(Folder, file));
        var random = new Random(original.Length);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = Mutate(original, random);

            var fault = Record.Exception(() => ArrayFile.Parse(trial % 10 == 0 ? Gzip(bytes) : bytes, file, null));

            Assert.True(fault is null or BadInputException, $"Trial {trial}: {fault}");
        }
    }

    private static string Refusal(byte[] bytes, string file = "a") =>
        Assert.Throws<BadInputException>(() => ArrayFile.Parse(bytes, file, null)).Message;

    private static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            byte[] replacement = random.Next(5) switch
            {
                0 => [],
                1 => [bytes[at], bytes[random.Next(bytes.Count)]],
                2 => [random.GetItems<byte>([0, 1, 0x7f, 0x80, 0xff, .. "9-,;\"#\n e."u8], 1)[0]],
                _ => [(byte)(bytes[at] ^ (1 << random.Next(8)))],
            };
            bytes.RemoveRange(at, random.Next(20) == 0 ? bytes.Count - at : 1);
            bytes.InsertRange(at, replacement);
        }

        return [.. bytes];
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(bytes);
        }

        return packed.ToArray();
    }
}
