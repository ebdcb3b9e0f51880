using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class ScanKeyTests
{
    private const string Small = "kind = 'tomography', size = 12, rays = 17";

    [Theory]
    [InlineData("parallel", ScanKind.Parallel)]
    [InlineData("fan-flat", ScanKind.FanFlat)]
    [InlineData("fan-curved", ScanKind.FanCurved)]
    public void The_centre_is_an_axis_that_reaches_the_operator(string geometry, ScanKind kind)
    {
        var scan = new ScanGeometry { Kind = kind, Size = 12, Rays = 17, Angles = [0, 50, 100] };

        var data = ExactData($"geometry = '{geometry}', angles = [0, 50, 100], center = {{ from = 7, to = 8, step = 0.5 }}");

        Assert.Equal([ScanAt(7), ScanAt(7.5), ScanAt(null)], data);

        double[] ScanAt(double? center) => Tomography.Create(scan with { Center = center }).ExactData();
    }

    [Fact]
    public void Radians_give_the_scan_of_the_same_degrees()
    {
        double[] degrees = ExactData("angles = [0, 30, 90, 180]").Single();

        double[] radians = ExactData(
            "angles = [0, 0.5235987755982988, 1.5707963267948966, 3.141592653589793], angle_unit = 'radians'").Single();

        Assert.Equal(degrees, radians, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("center = -3", "center = -3 is off the detector, whose rays count from 0 to 16.")]
    [InlineData("center = [8, 17]", "the middle is 8.")]
    [InlineData("angle_unit = 'radians'", "Add angles, or remove it.")]
    [InlineData("angles = [1], angle_unit = 'rad'", "radians")]
    public void A_wrong_centre_or_unit_is_refused(string keys, string message) =>
        Assert.Contains(message, Read.Faults(Study(keys)));

    private static string Study(string keys) => $"noise.relative = 0.01\nproblem = {{ {Small}, {keys} }}\nmethod.kind = 'ahb'";

    private static List<double[]> ExactData(string keys)
    {
        var loaded = Read.Loaded(Study(keys));
        return [.. loaded.Study.Jobs.Select(job =>
            new PreparedProblem(Catalog.BuiltIn.ProblemOf(job.Settings), job.Settings, loaded.Inputs).Data)];
    }
}
