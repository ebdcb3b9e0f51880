namespace Ahb.Solvers;

/// <summary>The distribution of a noise direction's entries.</summary>
public enum NoiseModel
{
    /// <summary>Independent standard normal entries.</summary>
    Gaussian,

    /// <summary>Independent entries, uniform on (−1, 1).</summary>
    Uniform,

    /// <summary>Independent entries with the heavy-tailed density exp(−|x|)/2.</summary>
    Laplace,

    /// <summary>±1 at one place in twenty, rounded up and chosen at random; zero elsewhere.</summary>
    Impulse,
}
