using CsCheck;

namespace Ahb.Solvers.Tests;

public class TomographyTests
{
    private static readonly Gen<ScanGeometry> Scans = Gen.Select(
        Gen.Int[0, 2],
        Gen.Int[1, 90],
        Gen.Double[-400, 400].Array[1, 5],
        Gen.Int[1, 40],
        Property.Among(1, 0.3, 7),
        (kind, size, angles, rays, pixel) =>
            new ScanGeometry { Kind = (ScanKind)kind, Size = size, Angles = angles, Rays = rays, PixelSize = pixel });

    [Fact]
    public void The_papers_scan_has_the_reference_non_zeros_and_norms()
    {
        var geometry = new ScanGeometry();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Problem problem = Tomography.Create(geometry);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Space image = problem.Operator.Domain, data = problem.Operator.Range;

        Assert.Equal((22020, 256, 256), (data.Dimension, image.Rows, image.Columns));
        Assert.Equal(5_589_462, Lengths(geometry).Count());
        Expect.Close(63.0403045678, image.Norm(problem.Truth), 1e-11);
        Expect.Close(4686.13233625, data.Norm(problem.ExactData()), 1e-11);
        Expect.Close(allocated, geometry.EstimateBytes(), 0.3);
    }

    [Fact]
    public void A_parallel_scan_has_the_figures_of_AIR_Tools()
    {
        double[] angles = ScanGeometry.EqualAngles(ScanKind.Parallel, 12);
        var geometry = new ScanGeometry { Kind = ScanKind.Parallel, Size = 32, Angles = angles, Rays = 45 };
        Problem problem = Tomography.Create(geometry);

        Assert.Equal(Enumerable.Range(0, 12).Select(k => 15.0 * k), angles);
        Assert.Equal(15_400, Lengths(geometry).Count());
        Expect.Close(12289.343128, Lengths(geometry).Sum(), 1e-10);
        Expect.Close(86.0505123307, problem.Operator.Range.Norm(problem.ExactData()), 1e-11);
    }

    [Fact]
    public void The_flat_fan_of_the_Helsinki_challenge_has_the_reference_norm()
    {
        var geometry = new ScanGeometry
        {
            Kind = ScanKind.FanFlat,
            Size = 128,
            Angles = [.. Enumerable.Range(0, 61).Select(k => 269 + k / 2.0)],
            Rays = 560,
            PixelSize = 0.5932892693321776,
            SourceDistance = 410.66,
            DetectorDistance = 553.74,
            RaySpacing = 0.2,
        };

        Assert.Equal(106.089907, Tomography.CreateOperator(geometry).Norm, 5e-7);
    }

    // The image is [1 100; 10 1000], so the digits of a sum name the pixels that a ray meets.
    [Theory]
    [InlineData(0, new[] { 0.0, 11, 1100, 0, 0 })]
    [InlineData(90, new[] { 0.0, 1010, 101, 0, 0 })]
    [InlineData(180, new[] { 0.0, 0, 1100, 11, 0 })]
    [InlineData(-90, new[] { 0.0, 0, 101, 1010, 0 })]
    public void A_ray_along_an_edge_belongs_to_the_pixels_on_its_positive_side(double angle, double[] expected)
    {
        var geometry = new ScanGeometry { Kind = ScanKind.Parallel, Size = 2, Angles = [angle], Rays = 5 };

        Assert.Equal(expected, Project(geometry, [1, 10, 100, 1000]));
    }

    [Fact]
    public void Rounding_does_not_move_a_ray_off_its_edge()
    {
        var whole = new ScanGeometry { Kind = ScanKind.Parallel, Size = 12, Angles = [0, 90], Rays = 5 };
        double[] image = Cases.RandomVector(144, seed: 1);

        double[] tenths = Project(whole with { PixelSize = 0.1, RaySpacing = 0.3 }, image);

        Expect.Close(Project(whole with { RaySpacing = 3 }, image), [.. tenths.Select(sum => 10 * sum)], 1e-14);
    }

    [Theory]
    [InlineData(ScanKind.Parallel)]
    [InlineData(ScanKind.FanCurved)]
    [InlineData(ScanKind.FanFlat)]
    public void A_ray_through_corners_meets_only_the_diagonal(ScanKind kind)
    {
        double[] lengths = [.. Lengths(new ScanGeometry { Kind = kind, Size = 9, Angles = [45, 135], Rays = 1 })];

        Expect.Close([.. Enumerable.Repeat(Math.Sqrt(2), 18)], lengths, 1e-14);
    }

    [Fact]
    public void Rays_past_the_image_measure_nothing() => Assert.All([5, 1e12, 1e308], spacing => Assert.Equal(
        new double[8],
        Project(
            new ScanGeometry { Kind = ScanKind.Parallel, Size = 2, Angles = [0, 30], Rays = 4, RaySpacing = spacing },
            [1, 1, 1, 1])));

    [Fact]
    public void The_default_flat_fan_has_the_outer_rays_of_the_curved_one()
    {
        var curved = new ScanGeometry { Size = 8, Angles = [20, 50], Rays = 2, SourceDistance = 11 };
        double[] image = Cases.RandomVector(64, seed: 1);

        Expect.Close(Project(curved, image), Project(curved with { Kind = ScanKind.FanFlat }, image), 1e-12);
    }

    [Theory]
    [InlineData(ScanKind.Parallel)]
    [InlineData(ScanKind.FanCurved)]
    [InlineData(ScanKind.FanFlat)]
    public void A_centre_three_rays_higher_moves_each_view_by_three_rays(ScanKind kind)
    {
        var middle = new ScanGeometry { Kind = kind, Size = 16, Angles = [10, 77, 200], Rays = 21 };
        double[] image = Cases.RandomVector(256, seed: 1);
        double[] usual = Project(middle, image), moved = Project(middle with { Center = 13 }, image);

        Assert.Equal(usual, Project(middle with { Center = 10 }, image));
        Assert.All(usual.Chunk(21).Zip(moved.Chunk(21)), view => Expect.Close(view.First[..^3], view.Second[3..], 1e-12));
    }

    [Fact]
    public void A_ray_that_heads_away_from_the_image_measures_nothing()
    {
        var wide = new ScanGeometry { Size = 10, Angles = [0, 45], Rays = 2, SourceDistance = 7.1, Center = 0 };

        double[] sums = Project(wide, [.. Enumerable.Repeat(1.0, 100)]);

        Expect.Close([10, 0, Math.Sqrt(200), 0], sums, 1e-12);
    }

    [Fact]
    public void Every_ray_measures_its_chord_of_a_uniform_image() => Property.Holds(Scans, geometry =>
    {
        var scanner = new Scanner(geometry);
        double[] sums = Project(geometry, [.. Enumerable.Repeat(1.0, geometry.Size * geometry.Size)]);

        Assert.All(sums, (sum, row) =>
        {
            Ray ray = scanner.RayAt(row / geometry.Rays, row % geometry.Rays);
            if (ray.Cos * ray.Sin != 0)
            {
                Assert.Equal(ray.Chord(geometry.Size), sum / geometry.PixelSize, 1e-8);
            }
        });
    });

    [Fact]
    public void Back_projection_is_the_adjoint() => Property.Holds(Scans, geometry =>
    {
        LinearOperator scan = Tomography.CreateOperator(geometry);
        double[] x = Cases.RandomVector(scan.Domain.Dimension, 1), w = Cases.RandomVector(scan.Range.Dimension, 2);
        double[] image = [.. w], preimage = [.. x];

        scan.Apply(x, image);
        scan.ApplyAdjoint(w, preimage);

        Assert.Equal(scan.Range.Dot(image, w), scan.Domain.Dot(x, preimage), 1e-10);
    });

    [Fact]
    public void An_absurd_scan_has_an_estimate_and_is_refused()
    {
        var absurd = new ScanGeometry { Size = int.MaxValue, Rays = int.MaxValue };

        Assert.InRange(absurd.EstimateBytes(), 1e20, 1e23);
        Expect.Refused("Size must be from 1 to 46340", () => Tomography.Create(absurd));
        Expect.Refused("Views × rays must be at most", () => Tomography.Create(absurd with { Size = 4 }));
    }

    [Fact]
    public void Impossible_geometry_is_refused()
    {
        Expect.Refused("source outside the image", () => Tomography.Create(new() { SourceDistance = 180 }));
        Expect.Refused("Size must be at least 1", () => Tomography.Create(new() { Size = 0 }));
        Expect.Refused("Rays must be at least 1", () => Tomography.Create(new() { Rays = -1 }));
        Expect.Refused("number of angles must be", () => Tomography.Create(new() { Angles = [] }));
        Expect.Refused("angle must be finite", () => Tomography.Create(new() { Angles = [double.NaN] }));
        Expect.Refused("Center must be from -0.5 to 366.5", () => Tomography.Create(new() { Center = 367 }));
        Expect.Refused("PixelSize must be positive", () => Tomography.Create(new() { PixelSize = 0 }));
        Expect.Refused("RaySpacing must be positive", () => Tomography.Create(new() { RaySpacing = -1 }));
        Expect.Refused("DetectorDistance must be", () => Tomography.Create(new() { DetectorDistance = 0 }));
        Expect.Refused("views must be at least 1", () => ScanGeometry.EqualAngles(ScanKind.Parallel, 0));
    }

    private static double[] Project(ScanGeometry geometry, double[] image) =>
        new Problem(Tomography.CreateOperator(geometry)) { Truth = image }.ExactData();

    private static IEnumerable<double> Lengths(ScanGeometry geometry)
    {
        var tracer = new RayTracer(new Scanner(geometry));
        return Enumerable.Range(0, tracer.Count).SelectMany(row =>
        {
            tracer.Read(row, out _, out ReadOnlySpan<double> lengths);
            return lengths.ToArray();
        });
    }
}
