namespace Ahb.Solvers.Tests;

public class WarmStartTests
{
    private static readonly double[] First = Maps.NoisyStep(20 * 13, seed: 1);
    private static readonly double[] Second = Maps.NoisyStep(20 * 13, seed: 2);

    [Fact]
    public void A_cold_map_remembers_nothing()
    {
        Regularizer cold = Regularizer.TotalVariation(sweeps: 9);
        MirrorMap used = cold.On(20, 13);
        used.Of([.. First.Select(_ => double.NaN)]);

        Assert.Equal(cold.On(20, 13).Of(Second), used.Of(Second));
    }

    [Fact]
    public void Every_warm_map_starts_cold_and_keeps_its_state_to_itself()
    {
        Regularizer warm = Regularizer.TotalVariation(sweeps: 9, warmStart: true);
        MirrorMap alone = warm.On(20, 13), one = warm.On(20, 13), other = warm.On(20, 13);
        alone.Of(First);
        double[] expected = alone.Of(Second);

        one.Of(First);
        double[] cold = other.Of(Second);

        Assert.Equal(Regularizer.TotalVariation(sweeps: 9).On(20, 13).Of(Second), cold);
        Assert.Equal(expected, one.Of(Second));
        Assert.NotEqual(cold, expected);
    }

    [Fact]
    public void Few_warm_sweeps_reach_the_error_of_many_cold_ones()
    {
        Problem problem = Tomography.Create(new ScanGeometry
        {
            Size = 32,
            Rays = 45,
            Angles = ScanGeometry.EqualAngles(ScanKind.FanCurved, 15),
        });
        Method ahb = Method.Ahb(StepRule.Adaptive(0.09, 100));
        double ErrorWith(Regularizer regularizer)
        {
            Run run = problem.SolveNoisy(2, ahb, new() { Regularizer = regularizer, Stop = new() { Tau = 1.05 } });
            Expect.Ends(RunStatus.Converged, run);
            return run.Error!.Value;
        }

        Expect.Close(
            ErrorWith(Regularizer.TotalVariation(sweeps: 70)),
            ErrorWith(Regularizer.TotalVariation(sweeps: 10, warmStart: true)),
            0.05);
    }

    [Fact]
    public void Nesterov_keeps_one_warm_start_for_each_of_its_sequences()
    {
        const int Length = 30, Steps = 12;
        const double Alpha = 0.5;
        double[] data = Maps.NoisyStep(Length, seed: 3), xi = new double[Length], previous = xi;
        PlainTotalVariation iterates = new(Length, 1, 1, 3, warmStart: true), ahead = new(Length, 1, 1, 3, true);
        double[] x = iterates.Apply(xi);
        for (int n = 0; n < Steps; n++)
        {
            double lambda = Math.Max(n - 1, 0) / (n + 3.0);
            double[] xiAhead = [.. xi.Zip(previous, (now, before) => now + lambda * (now - before))];
            double[] xAhead = lambda == 0 ? x : ahead.Apply(xiAhead);
            (previous, xi) = (xi, [.. xiAhead.Select((value, i) => value - Alpha * (xAhead[i] - data[i]))]);
            x = iterates.Apply(xi);
        }

        Run run = new Problem(Cases.Diagonal([.. data.Select(_ => 1.0)])).Solve(
            data,
            0,
            Method.Nesterov(StepRule.Constant(Alpha)),
            Cases.Steps(Steps) with { Regularizer = Regularizer.TotalVariation(1, 3, warmStart: true) });

        Expect.Close(x, run.Solution, 1e-9);
    }
}
