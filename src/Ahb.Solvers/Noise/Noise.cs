namespace Ahb.Solvers;

/// <summary>Simulated measurement noise that is the same, bit for bit, on every machine.</summary>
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
