using System.Globalization;
using System.Text;

namespace Ahb.Tests;

/// <summary>Slices, HDF5 and images. The files come from tests/volumes/make.py.</summary>
public sealed class VolumeTests
{
    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests/volumes");

    private static readonly double[] Page =
        [.. from column in Enumerable.Range(0, 18) from row in Enumerable.Range(0, 20) select ((((row * 18) + column) * 17) + 1) % 101];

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
            Assert.Contains(log.Parts, part => part.Label == "slice" && part.Text.EndsWith("of 5 x 20 x 18", StringComparison.Ordinal));
            Assert.Empty(log.Notices);
        }

        Assert.Contains("is 5 x 20 x 18, and only vectors and matrices are read. End its name with a slice, such as "
            + "[:, 0, :] for 5 x 18 or [0, :, :] for 20 x 18.", Refusal(file));
    }

    [Theory]
    [MemberData(nameof(Files), "page*")]
    public void Every_kind_of_grey_image_gives_its_values(string file)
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
    public void A_TIFF_with_JPEG_is_close_to_its_source() =>
        Assert.InRange(Page.Zip(Read("jpeg.tif").Array.ToColumnMajor(), (level, read) => Math.Abs(Grey(level) - read)).Average(), 0, 1);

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
    [InlineData("bits.tif[0, :7]", "0 0 0 1 1 1 0")]
    [InlineData("nan.tif[0, 2:4]", "35 52")]
    [InlineData("white.tif[0, :2]", "1 18", "0 is white")]
    [InlineData("turned.tif[0, :2]", "1 18", "turn or mirror")]
    [InlineData("colour.tif[0, :2, 1]", "2 36")]
    [InlineData("colour-planes.tif[2, 0, :2]", "254 237")]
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
    public void A_header_with_brackets_is_no_slice(string name, string values) =>
        Assert.Equal(values, Text(ArrayFile.Parse(Encoding.UTF8.GetBytes("x,x[0],t [s]\n1.5,3.5,5.5\n2.5,4.5,6.5"), "a.csv", name)));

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
    [InlineData("too-new.h5", "without libver")]
    [InlineData("big-bigtiff.tif", "tiffcp -8 -L")]
    [InlineData("nan.tif", "is NaN")]
    [InlineData("zstd.tif", "number 50000 in TIFF, is not read")]
    [InlineData("colour.tif[..., 1:]", "Axis 2 holds the image's channels")]
    [InlineData("cube.tif#data[0]", "Remove '#data'")]
    public void A_bad_part_is_refused_with_the_cause(string reference, string cause) => Assert.Contains(cause, Refusal(reference));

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
