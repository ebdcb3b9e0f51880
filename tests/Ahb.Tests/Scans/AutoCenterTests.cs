using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class AutoCenterTests : IDisposable
{
    private const int Views = 40;
    private const int Rays = 70;

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Auto_is_one_value_of_an_axis_and_runs_as_the_number_that_it_found()
    {
        string study = Study(360, "['auto', 34.5]");

        var runs = _bench.Run(study);

        double found = CenterUsedColumn.Instance.Read(runs[0])!.Value;
        Assert.Equal(31.3, found, 0.25);
        Assert.Equal(34.5, CenterUsedColumn.Instance.Read(runs[1]));
        Assert.Equal(runs[0].Residual, _bench.Run(Study(360, Numbers.Exact(found))).Single().Residual);
        Assert.Empty(_bench.Load(study).Warnings);
        Assert.Contains(
            ("center", $"{Numbers.Exact(found)}, found from the data; the middle is 34.5"),
            ProblemCheck.Of(_bench.Load(study)).First().Lines);
    }

    [Theory]
    [InlineData(20, "The views span only 19.5 degrees, so no ray is seen from both sides. Give center as a number")]
    [InlineData(3.14, "if the angles are radians, add angle_unit = \"radians\"")]
    public void Auto_says_when_it_cannot_tell(double span, string message) =>
        Assert.Contains(message, _bench.Faults(Study(span, "'auto'")));

    [Fact]
    public void Auto_warns_when_it_is_unsure() =>
        Assert.Contains("which may be off by", Assert.Single(_bench.Load(Study(80, "'auto'")).Warnings));

    [Fact]
    public void Auto_needs_measured_data() =>
        Assert.Contains("there are none", _bench.Faults(Study(360, "'auto'").Replace("data.file = 'y.txt'", "")));

    private string Study(double span, string center)
    {
        double[] angles = [.. Enumerable.Range(0, Views).Select(view => view * span / Views)];
        var scan = new ScanGeometry { Kind = ScanKind.Parallel, Size = 48, Rays = Rays, Angles = angles, Center = 31.3 };
        double[] data = Tomography.Create(scan).NoisyData(delta: 4);
        _bench.Write("y.txt", Views, Rays, (view, ray) => data[(view * Rays) + ray]);
        _bench.Write("angles.txt", Views, 1, (view, _) => angles[view]);
        return $$"""
            problem = { kind = "tomography", geometry = "parallel", size = 48, angles = "angles.txt", center = {{center}} }
            data.file = 'y.txt'
            regularizer.kind = "nonnegative"
            noise.relative = 0.09
            stop.max_iterations = 50
            method.kind = "ahb-joint"
            """;
    }
}
