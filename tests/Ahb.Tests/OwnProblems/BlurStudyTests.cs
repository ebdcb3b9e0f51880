using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class BlurStudyTests : IDisposable
{
    private readonly Bench _bench = new();

    public BlurStudyTests()
    {
        _bench.Write("image.txt", 4, 6, (row, column) => Pixel(row, column));
        _bench.Write("turned.txt", 6, 4, (row, column) => Pixel(column, row));
        _bench.Write("flat.txt", 24, 1, (row, _) => row);
        _bench.Sandbox.Write("row.txt", "0 0 2");
        _bench.Sandbox.Write("square.txt", "1 2\n3 -1");
        _bench.Sandbox.Write("zeros.txt", "0 0\n0 0");
        _bench.Sandbox.Write("huge.txt", "1e200 1");
        _bench.Sandbox.Write("far.txt", "1 0 0 0 0 0 0 0 0 0 0 0 0");
    }

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_study_sharpens_the_test_card_with_every_boundary()
    {
        var sandbox = _bench.Sandbox;
        string study = sandbox.Write(
            "card.toml", Study("shape = [40, 31], width = 1, boundary = ['periodic', 'zero', 'reflect']", noise: 1e-4));

        Assert.Contains("1,240 (40 x 31) unknowns, 1,240 (40 x 31) data values", sandbox.Run("check", study).Output);
        sandbox.Run("run", study);

        var loaded = _bench.Load(Study("shape = [40, 31], width = 1"));
        using var card = new PreparedProblem(new BlurKind(), loaded.Study.SettingsAt(0), loaded.Inputs);
        double blurredError = card.Problem.Operator.Domain.Distance(card.Problem.Truth, card.Data);
        var rows = sandbox.Runs("card");
        Assert.Equal(["periodic", "zero", "reflect"], rows.Select(row => row["boundary"]));
        Assert.All(rows, row => Assert.Equal("converged", row["status"]));
        Assert.All(rows, row => Assert.InRange(row.Number("error"), 0, blurredError / 2));
    }

    [Fact]
    public void A_kernel_of_one_row_moves_along_the_rows_and_keeps_its_scale()
    {
        _bench.Write("moved.txt", 4, 6, (row, column) => 2 * Pixel(row, (column + 5) % 6));

        var run = Assert.Single(_bench.Run(Study("psf = 'row.txt', boundary = 'periodic', truth = 'image.txt'", "moved.txt")));

        Assert.InRange(Assert.NotNull(run.Error), 0, 1e-12);
    }

    [Fact]
    public void A_signal_takes_its_kernel_either_way_round()
    {
        _bench.Sandbox.Write("column.txt", "0\n0\n2");

        var runs = _bench.Run(Study("psf = ['row.txt', 'column.txt'], truth = 'flat.txt'"));

        Assert.Equal(2, runs.Count);
        Assert.Equal((runs[0].Error, runs[0].Residual), (runs[1].Error, runs[1].Residual));
    }

    [Theory]
    [InlineData("width = 1", null, "256x256")]
    [InlineData("shape = [50]", null, "50x1")]
    [InlineData("truth = 'image.txt'", null, "4x6")]
    [InlineData("truth = 'flat.txt'", null, "24x1")]
    [InlineData("width = 1", "turned.txt", "6x4")]
    public void The_truth_or_the_data_give_the_shape(string keys, string? data, string shape)
    {
        var loaded = _bench.Load(Study(keys, data));

        Assert.Equal(shape, loaded.Study.SettingsAt(0).Text(Keys.Shape));
        Assert.Empty(loaded.Warnings);
    }

    [Fact]
    public void A_flattened_image_gets_a_warning() =>
        Assert.Contains("stacked by columns", Assert.Single(_bench.Load(Study("shape = [4, 6]", "flat.txt")).Warnings));

    [Theory]
    [InlineData("psf = 'row.txt', width = 2", null, "psf and width are both given")]
    [InlineData("psf = 'zeros.txt'", null, "psf (zeros.txt) is all zeros")]
    [InlineData("psf = 'huge.txt'", null, "Scale it")]
    [InlineData("psf = 'far.txt', boundary = 'zero', truth = 'image.txt'", null, "to zero with this boundary")]
    [InlineData("psf = 'square.txt', truth = 'flat.txt'", null, "the unknown is a signal of 24 values")]
    [InlineData("shape = [4, 6]", "turned.txt", "turned.txt is 6 x 4, but the image is 4 x 6. Transpose it")]
    [InlineData("truth = 'image.txt'", "turned.txt", "is 4 x 6, but a blur keeps an image's shape. Transpose one")]
    [InlineData("shape = [100000, 100000]", null, "Use a smaller one")]
    [InlineData("width = 0", null, "width cannot be 0")]
    public void A_bad_blur_is_refused(string keys, string? data, string message) =>
        Assert.Contains(message, _bench.Faults(Study(keys, data)));

    [Theory]
    [InlineData("width = 1", false)]
    [InlineData("psf = 'row.txt'", false)]
    [InlineData("psf = 'square.txt'", true)]
    public void Negative_entries_are_known(string keys, bool expected)
    {
        var loaded = _bench.Load(Study(keys));

        Assert.Equal(expected, new BlurKind().HasNegativeEntries(loaded.Study.SettingsAt(0), loaded.Inputs));
    }

    [Theory]
    [InlineData("shape = [300, 200], psf = 'square.txt'")]
    [InlineData("shape = [300, 200], width = 40")]
    [InlineData("shape = [60000], width = 2")]
    public void The_memory_estimate_is_near_what_an_operator_and_its_workspace_hold(string keys)
    {
        var (loaded, kind) = (_bench.Load(Study(keys)), new BlurKind());
        var size = kind.Measure(loaded.Study.SettingsAt(0), loaded.Inputs);

        long before = GC.GetAllocatedBytesForCurrentThread();
        kind.Build(loaded.Study.SettingsAt(0), loaded.Inputs).Operator.CreateLinearization();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        // Building leaves some garbage.
        Assert.InRange(size.OperatorBytes + size.WorkspaceBytes, allocated / 2.0, allocated * 1.1);
    }

    [Fact]
    public void A_plugins_blur_wins_with_its_own_keys()
    {
        var catalog = Catalog.BuiltIn.With("here", "here@1", [new PluginProblemKind(new OwnBlur(), "here@1")]);

        var loaded = StudyReader.Parse(Study("width = -3, boundary = 7"), "s.toml", catalog);

        Assert.IsType<PluginProblemKind>(catalog.ProblemOf(loaded.Study.SettingsAt(0)));
        Assert.Equal(7, loaded.Study.SettingsAt(0).Number("problem.boundary"));
    }

    private static double Pixel(int row, int column) => ((row + 1) / 7.0) + (column * column);

    private static string Study(string keys, string? data = null, double noise = 0.01) => FormattableString.Invariant($$"""
        problem = { kind = "blur", {{keys}} }
        {{(data is null ? "" : $"data.file = '{data}'")}}
        noise.relative = {{noise}}
        method.kind = "cgls"
        """);

    private sealed class OwnBlur : IProblemPlugin
    {
        public string Kind => "blur";

        public IReadOnlyList<Setting> Settings => [Setting.Number("width", 1), Setting.Number("boundary", 0)];

        public Problem Create(ISettingValues values) => Fredholm.Create(10);
    }
}
