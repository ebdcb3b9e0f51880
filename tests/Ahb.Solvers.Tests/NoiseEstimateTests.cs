namespace Ahb.Solvers.Tests;

public sealed class NoiseEstimateTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(1e-170)]
    [InlineData(1e170)]
    public void The_level_is_found_in_a_weighted_space_at_any_scale(double scale)
    {
        var problem = Fredholm.Create(400);
        double[] data = Array.ConvertAll(Noisy(problem, 0.01), value => scale * value);

        var estimate = Noise.Estimate(problem, data, cancellation: Token);

        Assert.InRange(estimate.Delta / scale / Level(problem, 0.01), 0.97, 1.03);
        Assert.True(estimate.IsSettled);
        Assert.InRange(estimate.ResidualCorrelation, -0.2, 0.2);
    }

    [Theory]
    [InlineData("quadratic", 0.95, 1.1)]
    [InlineData("nonnegative", 0.95, 1.05)]
    [InlineData("tv", 0.95, 1.06)]
    public void The_level_of_a_scan_is_found_with_each_regularizer(string kind, double least, double most)
    {
        var scan = new ScanGeometry { Size = 32, Rays = 47, Angles = ScanGeometry.EqualAngles(ScanKind.FanCurved, 60) };
        var problem = new Problem(Tomography.CreateOperator(scan)) { Truth = Tomography.SheppLogan(32) };
        var regularizer = kind == "tv" ? Regularizer.TotalVariation()
            : kind == "nonnegative" ? Regularizer.Nonnegative : Regularizer.Quadratic;

        var estimate = Noise.Estimate(problem, Noisy(problem, 0.02), regularizer, Token);

        Assert.InRange(estimate.Delta / Level(problem, 0.02), least, most);
    }

    [Fact]
    public void The_level_of_a_nonlinear_problem_is_found()
    {
        var problem = Elliptic.Create(24);

        var estimate = Noise.Estimate(problem, Noisy(problem, 0.001), cancellation: Token);

        Assert.InRange(estimate.Delta / Level(problem, 0.001), 0.95, 1.05);
    }

    [Fact]
    public void Data_without_noise_do_not_settle_and_data_of_zeros_have_none()
    {
        var problem = Fredholm.Create(50);

        Assert.False(Noise.Estimate(problem, problem.ExactData(), cancellation: Token).IsSettled);
        Assert.Equal(0, Noise.Estimate(problem, new double[50], cancellation: Token).Delta);
    }

    [Fact]
    public void An_estimate_can_be_cancelled()
    {
        var problem = Fredholm.Create(50);

        Assert.Throws<OperationCanceledException>(() => Noise.Estimate(problem, Noisy(problem, 0.01), null, new(canceled: true)));
    }

    private static double Level(Problem problem, double share) => share * problem.Operator.Range.Norm(problem.ExactData());

    private static double[] Noisy(Problem problem, double share) => Noise.Add(
        problem.Operator.Range,
        problem.ExactData(),
        Noise.Direction(NoiseModel.Gaussian, problem.Operator.Range.Dimension, seed: 1, repetition: 1),
        Level(problem, share));
}
