namespace Ahb.Solvers;

/// <summary>Simulates measurement noise and estimates its level, the same bit for bit on every machine.</summary>
public static class Noise
{
    private const int EntriesPerImpulse = 20;

    /// <summary>A random vector that is never zero and depends on nothing but the arguments.</summary>
    public static double[] Direction(NoiseModel model, int length, long seed, int repetition)
    {
        Require.Positive(length);
        var random = new RandomStream(seed, repetition);
        return model switch
        {
            NoiseModel.Gaussian => Draw(length, random.NextGaussian),
            NoiseModel.Uniform => Draw(length, random.NextSigned),
            NoiseModel.Laplace => Draw(length, random.NextLaplace),
            NoiseModel.Impulse => Impulses(length, random),
            _ => throw new ArgumentException($"{model} is not a noise model.", nameof(model)),
        };
    }

    /// <summary>The exact data plus the direction, scaled to the norm δ in the given space.</summary>
    public static double[] Add(Space space, ReadOnlySpan<double> exact, ReadOnlySpan<double> direction, double delta)
    {
        ArgumentNullException.ThrowIfNull(space);
        Require.FiniteVector(exact, space.Dimension);
        Require.FiniteVector(direction, space.Dimension);
        Require.NotNegative(delta);
        if (delta == 0)
        {
            return exact.ToArray();
        }

        double[] data = direction.ToArray();
        VectorKernels.Divide(data, Require.Positive(space.Norm(direction), "The norm of the noise direction"));
        VectorKernels.AddScaled(exact, delta, data, data);
        return data;
    }

    /// <summary>Estimates the noise level δ from the data alone, by cross-validation along a pilot run.</summary>
    /// <param name="problem">The operator and the first iterate. The truth is not used.</param>
    /// <param name="data">The noisy data yᵟ.</param>
    /// <param name="regularizer">The one that the data will be solved with; quadratic by default.</param>
    /// <param name="cancellation">Looked at before every step of the pilot.</param>
    /// <exception cref="InvalidOperationException">F can't be evaluated at the first iterate.</exception>
    public static NoiseEstimate Estimate(
        Problem problem, ReadOnlySpan<double> data, Regularizer? regularizer = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        problem.Validate();
        Require.FiniteVector(data, problem.Operator.Range.Dimension);
        return new NoiseEstimator(problem, data.ToArray(), regularizer ?? Regularizer.Quadratic)
        {
            OnStep = _ => cancellation.ThrowIfCancellationRequested(),
        }.Estimate();
    }

    private static double[] Draw(int length, Func<double> next)
    {
        var values = new double[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = next();
        }

        return values;
    }

    // Selection sampling: each place is taken with the probability (impulses left) / (places left).
    private static double[] Impulses(int length, RandomStream random)
    {
        var values = new double[length];
        int left = (length - 1) / EntriesPerImpulse + 1;
        for (int i = 0; left > 0; i++)
        {
            if (random.NextUnit() * (length - i) <= left)
            {
                values[i] = Math.Sign(random.NextSigned());
                left--;
            }
        }

        return values;
    }
}
