using System.Globalization;
using System.Text;

namespace Ahb.Tests;

/// <summary>Slices, HDF5, images and workbooks. The files come from tests/volumes/make.py.</summary>
public sealed class VolumeTests
{
    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests/volumes");

    private static readonly double[] Page =
        [.. Enumerable.Range(0, 20 * 18).Select(at => ((((at % 20 * 18) + (at / 20)) * 17) + 1) % 101)];

    public static TheoryData<string> Files(string pattern) =>
        [.. Directory.GetFiles(Folder, pattern).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Files), "cube*")]
    public void Every_format_is_cut_as_NumPy_cuts(string file)
    {
        foreach (string[] line in File.ReadLines(Path.Combine(Folder, "slices.txt")).Select(line => line.Split('|')))
        {
            var (array, log) = Read(file + line[0]);

            Assert.Equal((line[0], line[1], line[2]), (line[0], $"{array.Rows}", Text(array)));
            Assert.EndsWith("of 5 x 20 x 18", log.Parts.Single(part => part.Label == "slice").Text);
            Assert.Empty(log.Notices);
        }

        Assert.Contains("is 5 x 20 x 18, and only vectors and matrices are read. End its name with a slice, such as "
            + "[:, 0, :] for 5 x 18 or [0, :, :] for 20 x 18.", Refusal(file));
    }

    [Theory]
    [MemberData(nameof(Files), "page*")]
    public void Every_kind_of_grey_image_or_sheet_gives_its_values(string file)
    {
        var (array, log) = Read(file);

        Assert.Equal("20 x 18", array.Shape);
        Assert.Equal(Page, array.ToColumnMajor());
        Assert.Empty(log.Notices);
    }

    [Theory]
    [MemberData(nameof(Files), "colour*")]
    public void Colours_become_grey_with_a_notice(string file)
    {
        var (array, log) = Read(file);

        Assert.Equal(Page.Select(Grey), array.ToColumnMajor(), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Contains("was read as grey", Assert.Single(log.Notices));
    }

    [Fact]
    public void A_TIFF_with_JPEG_is_close_to_its_source() => Assert.InRange(
        Page.Zip(Read("jpeg.tif").Array.ToColumnMajor(), (level, read) => Math.Abs(Grey(level) - read)).Average(), 0, 1);

    [Theory]
    [InlineData("scan.h5#/exchange/theta", "0 45 90")]
    [InlineData("scan.h5#exchange/again [1:]", "45 90")]
    [InlineData("scan.h5#exchange/x[0]", "7 8")]
    [InlineData("scan.h5#exchange/x[0][1]", "8")]
    [InlineData("scan.h5#energy", "2.5")]
    [InlineData("scan.h5#mask", "1 0")]
    [InlineData("scan.h5#half", "0.5 -2")]
    [InlineData("scan.h5#exchange/stopped[:2, 0]", "5 5")]
    [InlineData("scan.h5#exchange/stopped[:, 0]", "5 5 -1 -1", "2 of the chunks that were read had never been written")]
    [InlineData("scan.h5#virtual[1, :2]", "307 324", "is virtual")]
    [InlineData("cube-plain.h5#/exchange[0, 0, :2]", "1 18")]
    [InlineData("cube-link.h5#entry/frames[0, 0, :2]", "1 18")]
    [InlineData("cube.npy#[0, 0, :2]", "1 18")]
    [InlineData("unlike.tif[0]", "1 4 18 21 35 38")]
    [InlineData("unlike.tif[-1, 0, 3:5]", "52 69")]
    [InlineData("negative.tif[0, :3]", "-1 -18 -35")]
    [InlineData("12-bit.tif", "1 7 4095 8 300 2049")]
    [InlineData("24-bit.tif", "1 7 16777215 8 300 2049")]
    [InlineData("times.tif[::3, 0, 0]", "1 6121", "stand for 2 x 3 images")]
    [InlineData("times-imagej.tif[::3, 0, 0]", "1 6121", "stand for 2 x 3 images")]
    [InlineData("bits.tif[0, :7]", "0 0 0 1 1 1 0")]
    [InlineData("nan.tif[0, 2:4]", "35 52")]
    [InlineData("white.tif[0, :2]", "1 18", "0 is white")]
    [InlineData("turned.tif[0, :2]", "1 18", "turn or mirror")]
    [InlineData("colour.tif[0, :2, 1]", "2 36")]
    [InlineData("colour-planes.tif[2, 0, :2]", "254 237")]
    [InlineData("deep.png[0, :2]", "24481 24498")]
    [InlineData("bits.png[0, :7]", "0 0 0 1 1 1 0")]
    [InlineData("colour.png[0, :2, 1]", "2 36")]
    [InlineData("clear.png[0, :2]", "1 18", "has transparency")]
    [InlineData("moving.png[0, :2]", "1 18", "animation of 2 frames")]
    [InlineData("page.xlsx#2[:2]", "18 21")]
    [InlineData("book.xlsx#scan/angle [deg]", "0 45.5 90", "numbers in them: rows 1, 7, such as 'Mean 45.2 0'")]
    [InlineData("book.xlsx#Scan/x[0]", "1.234 1E-20 -3", "rows 1, 7")]
    [InlineData("book.xlsx#Margin", "0.5 1.5 2 4")]
    [InlineData("book.xlsx#Margin[-1]", "1.5 4")]
    [InlineData("book.xlsx#Margin/y[::-1]", "4 2")]
    [InlineData("book.xlsx#Typed", "1.234 2.5 3.5")]
    [InlineData("book.xlsx#Dated", "1.5 2.5", "Left out as text: column 1 from row 2 on, with cells such as '2024-03-01'")]
    [InlineData("book.xlsx#Hidden", "1.5 2.5 3.5", "treated like the others: row 2")]
    [InlineData("book.xlsx#Counted[0]", "1 5.5", "may be an index")]
    [InlineData("book.xlsx#Shown[0]", "1 5.5")]
    [InlineData("formulas.xlsx", "1.5 2.5", "no spreadsheet has computed")]
    [InlineData("../arrays/full.txt[1:3, ::-3]", "8 12 5 9")]
    [InlineData("../arrays/full.txt#2[-2:]", "5 1")]
    [InlineData("../arrays/full-dense-v4.mat#A[4]", "6 5 4 100")]
    [InlineData("../arrays/bad-two.mat#s.b[1::2]", "5 2 1")]
    [InlineData("../arrays/thin.mtx[7::-7, ::5]", "-7.25 1.5 6 0")]
    [InlineData("../arrays/thin-csr.npz[7]", "-7.25 0 0 0 0 6")]
    [InlineData("../arrays/thin-sparse-v73.mat[1:3, 1:5:3]", "0 0.1 -2 0")]
    public void A_part_gives_its_values(string reference, string values, string? notice = null)
    {
        var (array, log) = Read(reference);

        Assert.Equal(values, Text(array));
        Assert.Equal(notice is null ? 0 : 1, log.Notices.Count);
        Assert.All(log.Notices, text => Assert.Contains(notice!, text));
    }

    [Theory]
    [InlineData("x[0]", "3.5 4.5")]
    [InlineData("x[1]", "2.5")]
    [InlineData("x[0][1]", "4.5")]
    [InlineData("t [s]", "5.5 6.5")]
    [InlineData("t [s][:1]", "5.5")]
    public void A_header_with_brackets_is_no_slice(string name, string values) => Assert.Equal(
        values, Text(ArrayFile.Parse(Encoding.UTF8.GetBytes("x,x[0],t [s]\n1.5,3.5,5.5\n2.5,4.5,6.5"), "a.csv", name)));

    [Theory]
    [InlineData("cube.npy[5]", "Axis 0 has the length 5, so there is no index 5")]
    [InlineData("cube.npy[0, 0, 0, 0]", "is 5 x 20 x 18, and the slice has 4 indices")]
    [InlineData("cube.npy[0, 3:3]", "3:3 takes nothing of axis 1")]
    [InlineData("cube.npy[0, ::0]", "step cannot be 0")]
    [InlineData("cube.npy[1:3]", "its slice is 2 x 20 x 18")]
    [InlineData("cube.npy[:, end, :]", "cannot be understood at 'end'")]
    [InlineData("cube.npy[[0, 1], 0]", "cannot be understood at '[0'")]
    [InlineData("cube.npy[]", "cannot be understood")]
    [InlineData("none.npy[0]", "none.npy'. Paths")]
    [InlineData("scan.h5", "several datasets: /vast (2000 x 2000 x 2000), /lzf (300)")]
    [InlineData("scan.h5#/exchange/data[0]", "no dataset '/exchange/data'. The file has: /vast")]
    [InlineData("scan.h5#vast", "[:, 0, :] for 2000 x 2000")]
    [InlineData("scan.h5#vast-chunk", "claims 3,200,000,000 bytes")]
    [InlineData("scan.h5#bomb", "unpacks to more than that")]
    [InlineData("scan.h5#title", "holds text")]
    [InlineData("scan.h5#complex", "are complex")]
    [InlineData("scan.h5#lzf", "compressed with 'lzf'")]
    [InlineData("scan.h5#gone", "none.h5")]
    [InlineData("unlike.tif", "page 0 has 2 x 3 pixels, uint16, and page 1 has 20 x 18")]
    [InlineData("book.xlsx", "several sheets with numbers: 'Scan', 'Margin'")]
    [InlineData("book.xlsx#Scans", "There is no sheet 'Scans'")]
    [InlineData("book.xlsx#Margin/z", "No column is called 'z'")]
    [InlineData("book.xlsx#Unsure", "Row 3, column 1: ''1,234' is no number")]
    [InlineData("book.xlsx#Gaps", "Row 3, column 2: the value is missing ('#DIV/0!')")]
    [InlineData("far.xlsx", "the limit is 150,000,000")]
    [InlineData("too-new.h5", "without libver")]
    [InlineData("big-bigtiff.tif", "tiffcp -8 -L")]
    [InlineData("nan.tif", "is NaN")]
    [InlineData("zstd.tif", "number 50000 in TIFF, is not read")]
    [InlineData("colour.tif[..., 1:]", "Axis 2 holds the image's channels")]
    [InlineData("cube.tif#data[0]", "Remove '#data'")]
    public void A_bad_part_is_refused_with_the_cause(string reference, string cause) =>
        Assert.Contains(cause, Refusal(reference));

    [Fact]
    public void A_sheet_can_have_missing_values_where_they_are_allowed()
    {
        var log = new ReadingLog { AllowsMissing = true };

        Assert.Equal("2 NaN NaN 5", Text(ArrayFile.Read("book.xlsx#Gaps/y", Folder, log)));
        Assert.StartsWith("Row 3, column 2", log.FirstMissing);
    }

    [Theory]
    [InlineData("cube.tif", "[:, 3]")]
    [InlineData("cube-lzw-predictor.tif", "[-1]")]
    [InlineData("cube-imagej-unlisted.tif", "[0]")]
    [InlineData("page-float-predictor.tif", null)]
    [InlineData("colour-palette.tif", null)]
    [InlineData("cube-plain.h5", "[-1]")]
    [InlineData("cube-shuffled.h5", "[-1]")]
    [InlineData("deep.png", null)]
    [InlineData("page.xlsx", null)]
    public void A_damaged_file_gives_an_array_or_a_clear_error(string file, string? part)
    {
        byte[] original = File.ReadAllBytes(Path.Combine(Folder, file));
        var random = new Random(original.Length);

        Assert.Contains("truncated", Assert.Throws<BadInputException>(
            () => ArrayFile.Parse(original[..(original.Length * 4 / 5)], file, part)).Message);
        for (int trial = 0; trial < 100; trial++)
        {
            // What describes the values is mostly at the start.
            byte[] bytes = [.. original];
            bytes[random.Next(trial % 2 == 0 ? bytes.Length : Math.Min(bytes.Length, 300))] ^= (byte)(1 << random.Next(8));

            var fault = Record.Exception(() => ArrayFile.Parse(bytes, file, part));

            Assert.True(fault is null or BadInputException, $"Trial {trial}: {fault}");
        }
    }

    [Theory]
    [InlineData("deep.png", 16, new byte[] { 0, 1, 0, 0, 0, 1, 0, 0 }, "the limit is 150,000,000")]
    [InlineData("deep.png", 16, new byte[] { 0, 0, 32, 0, 0, 0, 32, 0 }, "far too short")]
    [InlineData("page-u1.tif", 18, new byte[] { 0, 0, 0, 1 }, "the limit is 150,000,000")]
    [InlineData("page-u1.tif", 18, new byte[] { 0, 0, 64, 0 }, "far too short")]
    public void An_image_that_claims_too_much_is_refused_before_allocating(string file, int at, byte[] size, string cause)
    {
        byte[] bytes = File.ReadAllBytes(Path.Combine(Folder, file));
        size.CopyTo(bytes, at);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => ArrayFile.Parse(bytes, file, null)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    private static double Grey(double level) => (0.299 * level) + (0.587 * 2 * level) + (0.114 * (255 - level));

    private static string Text(NumericArray array) =>
        string.Join(' ', array.ToColumnMajor().Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private static (NumericArray Array, ReadingLog Log) Read(string reference)
    {
        var log = new ReadingLog();
        return (ArrayFile.Read(reference, Folder, log), log);
    }

    private static string Refusal(string reference) => Assert.Throws<BadInputException>(() => Read(reference)).Message;
}
