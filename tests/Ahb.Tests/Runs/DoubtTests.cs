namespace Ahb.Tests;

/// <summary>Studies that would run, and give a wrong result, unless their user were told.</summary>
public sealed class DoubtTests : IDisposable
{
    private const string Rest = "\nnoise.relative = 0.01\nmethod.kind = 'ahb'";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("", true)]
    [InlineData(", order = 'rows'", false)]
    public void Measured_data_in_the_shape_of_an_image_need_an_order(string order, bool warns)
    {
        _bench.Write("A.txt", 12, 12, (row, column) => 1.0 / (1 + row + column));
        _bench.Write("y.txt", 3, 4, (row, column) => 0.5 + row + column);

        var loaded = _bench.Load($"problem = {{ kind = 'matrix', file = 'A.txt'{order} }}\ndata.file = 'y.txt'{Rest}");

        Assert.Equal(warns, loaded.Warnings.Any(warning => warning.Contains("order = \"rows\"")));
    }

    [Fact]
    public void A_sinogram_is_not_turned_to_fit_the_default_number_of_views() =>
        Assert.Contains("add views or angles", _bench.Faults(Sinogram("", "")));

    [Theory]
    [InlineData(", views = 90", "", 90, 60)]
    [InlineData(", rays = 60", "", 90, 60)]
    [InlineData("", ", layout = 'views-by-rays'", 90, 60)]
    [InlineData("", ", layout = 'rays-by-views'", 60, 90)]
    public void Any_one_key_settles_the_sides_of_a_sinogram(string problem, string data, int views, int rays)
    {
        var settings = _bench.Load(Sinogram(problem, data)).Study.SettingsAt(0);

        Assert.Equal((views, rays), (settings.Whole(Keys.Views), settings.Whole(Keys.Rays)));
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(250, "It fits when multiplied by 0.004")]
    public void A_truth_that_does_not_explain_the_data_is_doubted(double scale, string? remedy)
    {
        _bench.Write("A.txt", 5, 5, (row, column) => row == column ? 2 : 0);
        _bench.Write("x.txt", 5, 1, (row, _) => scale * (row + 1.5));
        _bench.Write("y.txt", 5, 1, (row, _) => (2 * (row + 1.5)) + (row % 2 == 0 ? 0.01 : -0.01));

        var loaded = _bench.Load($"problem = {{ kind = 'matrix', file = 'A.txt', truth = 'x.txt' }}\ndata.file = 'y.txt'{Rest}");

        Assert.Equal(remedy is null ? 0 : 1, loaded.Warnings.Count);
        Assert.Equal(loaded.Warnings.Count, loaded.Study.Branches[0].Doubts.Count(doubt => doubt.Contains(remedy!)));
    }

    [Fact]
    public void A_transposed_matrix_is_blamed_and_not_the_truth()
    {
        _bench.Write("A.txt", 4, 6, (row, column) => 0.5 + (row * column));
        _bench.Write("x.txt", 4, 1, (row, _) => row + 0.5);

        Assert.Contains("would fit its transpose",
            _bench.Faults($"problem = {{ kind = 'matrix', file = 'A.txt', truth = 'x.txt' }}{Rest}"));
    }

    [Fact]
    public void Lists_that_shorten_alike_look_and_count_as_two()
    {
        var analysis = Made.Of(
            "name = 's'\nnoise.relative = 0.01\nmethod.kind = ['landweber', 'ahb']\n[problem]\nkind = 'tomography'\nsize = 8\n"
                + "angles = [[0, 1, 2, 3, 4, 5, 60, 170], [0, 1, 2, 3, 4, 5, 120, 170]]",
            job => Made.Run(new[] { 100, 10, 60, 30 }[job.Index]));

        var rows = Made.Summary(analysis).Where(row => row["method"] == "ahb").ToList();

        Assert.NotEqual(rows[0]["angles"], rows[1]["angles"]);
        Assert.Equal([10, 2], rows.Select(row => row.Number("speedup_iterations")));
    }

    private string Sinogram(string problem, string data)
    {
        _bench.Write("y.txt", 90, 60, (row, column) => 0.5 + ((row * column) % 7));
        return $"problem = {{ kind = 'tomography', size = 32{problem} }}\ndata = {{ file = 'y.txt'{data} }}{Rest}";
    }
}
