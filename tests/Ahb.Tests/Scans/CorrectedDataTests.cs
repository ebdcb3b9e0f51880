namespace Ahb.Tests;

public sealed class CorrectedDataTests : IDisposable
{
    private const int Views = 4;
    private const int Rays = 5;

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(false, false, 3)]
    [InlineData(false, true, 3)]
    [InlineData(true, false, 3)]
    [InlineData(false, false, 1)]
    [InlineData(false, false, Rays)]
    [InlineData(true, true, Rays)]
    public void Counts_become_attenuation_with_the_mean_frames(bool raysDown, bool framesAcross, int frames)
    {
        double Spread(int frame) => 7 * (frame - ((frames - 1) / 2.0));
        Write("y.txt", Views, raysDown, (view, ray) => Dark(ray) + ((Flat(ray) - Dark(ray)) * Math.Exp(-Attenuation(view, ray))));
        Write("flat.txt", frames, framesAcross, (frame, ray) => Flat(ray) + Spread(frame));
        Write("dark.txt", frames, framesAcross, (frame, ray) => Dark(ray) - Spread(frame));

        using var prepared = _bench.Prepare(Scan("flat = 'flat.txt', dark = 'dark.txt'"));

        var expected = Enumerable.Range(0, Views * Rays).Select(at => Attenuation(at / Rays, at % Rays));
        Assert.Equal(expected, prepared.Data, (a, b) => Math.Abs(a - b) < 1e-13);
        var picture = prepared.AsPicture(prepared.Data);
        Assert.Equal((Views, Rays), (picture.Rows, picture.Columns));
        Assert.Equal(prepared.Data[(2 * Rays) + 3], picture.Values[(3 * Views) + 2]);
    }

    [Theory]
    [InlineData("flat = 100", 0.6931471805599453)]
    [InlineData("flat = 130, dark = 10", 1.0986122886681098)]
    [InlineData("dark = 10", 40)]
    public void Fields_may_be_numbers(string keys, double expected)
    {
        Write("y.txt", Views, false, (_, _) => 50);

        Assert.All(_bench.Prepare(Scan(keys)).Data, value => Assert.Equal(expected, value, 1e-15));
    }

    [Fact]
    public void A_dead_pixel_is_refused_with_its_place_or_left_out()
    {
        Write("y.txt", Views, true, (view, ray) => ray == 3 && view > 0 ? 0 : 50.5);

        Assert.EndsWith(
            "3 of the 20 data values (y.txt) are not finite after the logarithm. The first is at row 4, column 2 (counted from "
            + "1), where the value is 0, flat is 100. To leave them out, add missing = \"ignore\" under [data].",
            _bench.Faults(Scan("flat = 100")));
        string ignoring = Scan("flat = 100, missing = 'ignore'");
        using var prepared = _bench.Prepare(ignoring);
        Assert.Equal([8, 13, 18], Enumerable.Range(0, 20).Where(at => prepared.Data[at] == 0));
        Assert.Equal(0, prepared.Problem.Operator.Range.Norm([.. prepared.Data.Select(value => value == 0 ? 1.0 : 0)]));
        Assert.Contains(
            ("left out", "3 data values, missing or of weight 0"), ProblemCheck.Of(_bench.Load(ignoring)).Single().Lines);
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("-inf")]
    [InlineData("NA")]
    [InlineData("")]
    public void A_gap_in_a_table_is_missing_only_in_the_data(string cell)
    {
        _bench.Sandbox.Write("d.csv", $"t,y\n0.5,1.5\n0.7,{cell}\n0.9,2.5\n");
        _bench.Write("A.txt", 3, 3, (row, column) => 1.0 / (1 + row + column));
        string Study(string problem, string data) => $"problem = {{ kind = 'matrix', file = 'A.txt'{problem} }}\n"
            + $"data = {{ file = 'd.csv#y'{data} }}\nnoise.absolute = 0.1\nmethod.kind = 'ahb'";

        Assert.Equal([1.5, 0, 2.5], _bench.Prepare(Study("", ", missing = 'ignore'")).Data);
        Assert.Contains("1 of the 3 data values (d.csv#y) is not finite. The first is at row 2 ", _bench.Faults(Study("", "")));
        Assert.Contains("Line 3, column 2: the value is", _bench.Faults(Study("", "")));
        Assert.Contains("d.csv#y: Line 3", _bench.Faults(Study(", truth = 'd.csv#y'", ", missing = 'ignore'")));
    }

    [Fact]
    public void A_matrixs_data_are_shown_as_in_their_file()
    {
        _bench.Write("A.txt", 6, 2, (row, column) => 1.5 + row + column);
        _bench.Write("y.txt", 2, 3, (row, column) => 0.5 + (10 * row) + column);

        using var prepared = _bench.Prepare(
            "problem = { kind = 'matrix', file = 'A.txt', order = 'rows' }\ndata.file = 'y.txt'\nnoise.absolute = 1\n"
            + "method.kind = 'ahb'");

        Assert.Equal([0.5, 1.5, 2.5, 10.5, 11.5, 12.5], prepared.Data);
        Assert.Equal([0.5, 10.5, 1.5, 11.5, 2.5, 12.5], prepared.AsPicture(prepared.Data).Values);
    }

    [Theory]
    [InlineData("flat = 'odd.txt'", "flat (odd.txt) is 3 x 2, but the data are 4 views of 5 rays. Give a number, or frames")]
    [InlineData("weights = 'odd.txt'", "weights (odd.txt) has -0.5 at row 2, column 2 (counted from 1). Use weights of 0")]
    [InlineData("weights = 'three.txt'", "Give an array of the data's shape, or one value for each ray.")]
    [InlineData("weights = 'zeros.txt'", "weights is all zeros")]
    [InlineData("flat = 10, dark = 100, missing = 'ignore'", "That leaves no data. Check the files, and that flat and dark are")]
    [InlineData("flat = true", "Give a number, or name a file in quotes.")]
    public void Arrays_that_do_not_fit_are_refused(string keys, string message)
    {
        Write("y.txt", Views, false, (_, _) => 50);
        Write("zeros.txt", Views, false, (_, _) => 0);
        _bench.Write("three.txt", 3, 1, (_, _) => 0.5);
        _bench.Write("odd.txt", 3, 2, (row, column) => 0.5 - (row * column));

        Assert.Contains(message, _bench.Faults(Scan(keys)));
    }

    [Theory]
    [InlineData("flat = 'y.txt'", "has as many frames as the scan has views")]
    [InlineData("flat = 100, dark = 52, missing = 'ignore'", "8 of the 20 data values are not finite")]
    public void What_may_be_meant_otherwise_gets_a_warning(string keys, string warning)
    {
        Write("y.txt", Views, false, (_, ray) => 50.5 + ray);

        Assert.Single(_bench.Load(Scan(keys)).Warnings, given => given.Contains(warning));
    }

    [Fact]
    public void Stating_a_default_keeps_the_job_id_and_another_value_changes_it()
    {
        Write("y.txt", Views, false, (_, _) => 50);
        JobId Id(string problem, string data) => _bench
            .Load(Scan($"flat = 100{data}").Replace($"views = {Views}", $"angles = [0, 1, 2, 3]{problem}")).Study.JobAt(0).Id;

        Assert.Equal(Id("", ""), Id(", angle_unit = 'degrees', center = 2", ", dark = 0, missing = 'refuse'"));
        Assert.Distinct([Id("", ""), Id(", angle_unit = 'radians'", ""), Id(", center = 0", ""), Id("", ", dark = 1")]);
    }

    [Fact]
    public void A_field_without_a_file_is_refused() => Assert.Contains(
        "[data] needs the key 'file'", _bench.Faults(Scan("flat = 100").Replace("file = 'y.txt', ", "")));

    private static double Flat(int ray) => 1000.5 + (30 * ray * ray);

    private static double Dark(int ray) => 90.25 - (3 * ray);

    private static double Attenuation(int view, int ray) => 0.1 * (view + (ray * ray));

    private static string Scan(string keys) => $$"""
        problem = { kind = "tomography", geometry = "parallel", size = 4, views = {{Views}} }
        data = { file = 'y.txt', {{keys}} }
        noise.relative = 0.01
        method.kind = "ahb"
        """;

    private void Write(string name, int frames, bool raysDown, Func<int, int, double> value) => _bench.Write(
        name, raysDown ? Rays : frames, raysDown ? frames : Rays, raysDown ? (ray, frame) => value(frame, ray) : value);
}
