using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Ahb.Solvers.Tests;

public class NoiseTests
{
    public static TheoryData<NoiseModel> Models => [.. Enum.GetValues<NoiseModel>()];

    [Theory]
    [MemberData(nameof(Models))]
    public void The_noise_has_the_norm_delta(NoiseModel model) => Assert.All([0, 1e-3, 50], delta =>
    {
        Problem problem = Fredholm.Create(101);
        Space space = problem.Operator.Range;

        double[] data = Noise.Add(space, problem.ExactData(), Noise.Direction(model, 101, 1, 0), delta);

        Expect.Close(delta, space.Distance(data, problem.ExactData()), 1e-12);
    });

    [Theory]
    [MemberData(nameof(Models))]
    public void Each_seed_and_repetition_has_a_direction_of_its_own(NoiseModel model)
    {
        double[][] directions = [.. Enumerable.Range(0, 25).Select(i => Noise.Direction(model, 400, i / 5, i % 5))];

        Assert.Equal(directions[7], Noise.Direction(model, 400, 1, 2));
        Assert.Distinct(directions.Select(direction => string.Join(' ', direction)));
    }

    [Theory]
    [InlineData(NoiseModel.Gaussian)]
    [InlineData(NoiseModel.Uniform)]
    [InlineData(NoiseModel.Laplace)]
    public void Entries_are_uncorrelated_and_follow_their_distribution(NoiseModel model)
    {
        const int Length = 40_000;
        IContinuousDistribution expected = model switch
        {
            NoiseModel.Gaussian => new Normal(),
            NoiseModel.Uniform => new ContinuousUniform(-1, 1),
            _ => new Laplace(0, 1),
        };

        double[] sample = Noise.Direction(model, Length, 1, 0);

        // Kolmogorov and Smirnov's test, at the level 0.001.
        double distance = sample.Select(expected.CumulativeDistribution).Order()
            .Select((share, i) => Math.Abs(share - (i + 0.5) / Length)).Max();
        Assert.InRange(distance * Math.Sqrt(Length), 0, 1.95);
        Assert.Equal(0, Correlation.Pearson(sample[1..], sample[..^1]), 4 / Math.Sqrt(Length));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(16, 1)]
    [InlineData(21, 2)]
    [InlineData(1000, 50)]
    public void One_entry_in_twenty_is_an_impulse_and_never_none(int length, int impulses) => Assert.All(
        Enumerable.Range(0, 50),
        draw => Assert.Equal(impulses, Noise.Direction(NoiseModel.Impulse, length, 1, draw).Sum(Math.Abs)));

    [Fact]
    public void A_zero_direction_is_refused() =>
        Expect.Refused("norm of the noise direction", () => Noise.Add(Space.Euclidean(1), [1], [0], 0.1));
}
