namespace Ahb.Solvers.Tests;

public class SpaceTests
{
    [Fact]
    public void The_inner_product_is_the_weighted_sum_at_every_length() => Assert.All(Enumerable.Range(1, 35), n =>
    {
        double[] a = Cases.RandomVector(n, 1), b = Cases.RandomVector(n, 2);
        double[] weights = [.. Cases.RandomVector(n, 3).Select(Math.Abs)];

        Assert.Equal(a.Select((x, i) => weights[i] * x * b[i]).Sum(), Space.Weighted(weights).Dot(a, b), 1e-13);
        Assert.Equal(a.Select((x, i) => 0.3 * x * b[i]).Sum(), Space.Uniform(n, 0.3).Dot(a, b), 1e-13);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(1e-160)]
    [InlineData(1)]
    [InlineData(1e300)]
    public void Norms_and_distances_survive_any_scaling(double scale)
    {
        var space = Space.Weighted([1, 4]);

        Expect.Close(5 * scale, space.Norm([3 * scale, -2 * scale]), 1e-15);
        Expect.Close(5 * scale, space.Distance([4 * scale, scale], [scale, 3 * scale]), 1e-15);
    }

    [Fact]
    public void An_image_keeps_the_inner_product_of_its_signal()
    {
        Space signal = Space.Uniform(6, 4), image = signal.AsImage(2, 3);

        Assert.Equal((6, 1, 2, 3), (signal.Rows, signal.Columns, image.Rows, image.Columns));
        Assert.Equal(2, image.Norm([1, 0, 0, 0, 0, 0]));
    }

    [Fact]
    public void Sizes_and_weights_that_make_no_sense_are_refused()
    {
        Expect.Refused("dimension must be positive", () => Space.Euclidean(0));
        Expect.Refused("weight must be positive", () => Space.Weighted([1, 0]));
        Expect.Refused("2 × 2 doesn't fit 6", () => Space.Euclidean(6).AsImage(2, 2));
        Expect.Refused("b has 1 entries", () => Space.Euclidean(2).Dot([1, 2], [1]));
    }
}
