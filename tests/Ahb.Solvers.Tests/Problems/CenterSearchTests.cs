namespace Ahb.Solvers.Tests;

public class CenterSearchTests
{
    private const int Size = 96;
    private const int Rays = 140;

    [Theory]
    [InlineData(ScanKind.Parallel, 180, 90)]
    [InlineData(ScanKind.Parallel, 180, 20)]
    [InlineData(ScanKind.Parallel, 182, 91)]
    [InlineData(ScanKind.Parallel, 360, 61)]
    [InlineData(ScanKind.FanFlat, 180, 90)]
    [InlineData(ScanKind.FanFlat, -220, 55)]
    [InlineData(ScanKind.FanFlat, 360, 60)]
    [InlineData(ScanKind.FanCurved, 180, 90)]
    [InlineData(ScanKind.FanCurved, 220, 55)]
    [InlineData(ScanKind.FanCurved, 720, 90)]
    public void A_simulated_shift_is_found_within_a_quarter_ray(ScanKind kind, double span, int views) =>
        Assert.All([58.3, 69.5, 74.85], center =>
        {
            var scan = Scan(kind, span, views, center);

            Assert.Equal(center, CenterSearch.Find(Measured(scan), null, scan)!.Value.Ray, 0.25);
        });

    [Theory]
    [InlineData(ScanKind.Parallel, 180)]
    [InlineData(ScanKind.FanFlat, 360)]
    public void Dead_pixels_do_not_move_it_and_values_of_weight_0_do_not_count(ScanKind kind, double span)
    {
        var scan = Scan(kind, span, 90, 63.2);
        double[] data = Measured(scan);
        double[] weights = [.. data.Select((_, at) => at % Rays is 0 or 40 or 41 or 77 || at / Rays == 30 ? 0.0 : 1)];
        double[] Dead(double value) => [.. data.Select((datum, at) => weights[at] == 0 ? value : datum)];
        double[] undeclared = [.. data.Select((datum, at) => at % Rays is 50 or 90 ? 500 : datum)];

        Assert.Equal(63.2, CenterSearch.Find(Dead(0), weights, scan)!.Value.Ray, 0.25);
        Assert.Equal(CenterSearch.Find(Dead(0), weights, scan), CenterSearch.Find(Dead(1e9), weights, scan));
        Assert.Equal(63.2, CenterSearch.Find(undeclared, null, scan)!.Value.Ray, 0.25);
    }

    [Fact]
    public void One_opposite_pair_among_many_views_is_enough_for_an_object_wider_than_the_detector()
    {
        var scan = Scan(ScanKind.Parallel, 180, 1, 31.3) with
        {
            Rays = 56,
            Angles = [.. Enumerable.Range(0, 901).Select(view => view / 5.0 - 70.2)],
        };

        Assert.Equal(31.3, CenterSearch.Find(Measured(scan), null, scan)!.Value.Ray, 0.25);
    }

    [Fact]
    public void A_whole_turn_may_have_the_axis_near_the_detectors_edge()
    {
        var scan = Scan(ScanKind.Parallel, 360, 90, 12.4);

        Assert.Equal(12.4, CenterSearch.Find(Measured(scan), null, scan)!.Value.Ray, 0.25);
    }

    [Theory]
    [InlineData(ScanKind.Parallel)]
    [InlineData(ScanKind.FanFlat)]
    public void It_gives_no_answer_where_the_data_have_none(ScanKind kind)
    {
        var (narrow, whole) = (Scan(kind, 25, 25, 66), Scan(kind, 360, 60, 66));

        Assert.Null(CenterSearch.Find(Measured(narrow), null, narrow));
        Assert.Null(CenterSearch.Find(new double[60 * Rays], null, whole));
        Assert.Null(CenterSearch.Find(Measured(whole), new double[60 * Rays], whole));
        Assert.Null(CenterSearch.Find(Cases.RandomVector(60 * Rays, seed: 1), null, whole));
        Assert.Null(CenterSearch.Find(Measured(whole)[..Rays], null, whole with { Angles = [0] }));
    }

    private static ScanGeometry Scan(ScanKind kind, double span, int views, double center) => new()
    {
        Kind = kind,
        Size = Size,
        Rays = Rays,
        Center = center,
        Angles = [.. Enumerable.Range(0, views).Select(view => view * span / views)],
    };

    private static double[] Measured(ScanGeometry scan)
    {
        var problem = Tomography.Create(scan);
        var (range, exact) = (problem.Operator.Range, problem.ExactData());
        return Noise.Add(range, exact, Noise.Direction(NoiseModel.Gaussian, exact.Length, 1, 1), 0.01 * range.Norm(exact));
    }
}
