namespace Ahb.Solvers;

/// <summary>A strongly convex penalty R, known to the methods by its mirror map alone. Immutable.</summary>
public abstract class Regularizer
{
    /// <summary>Creates a regularizer whose Bregman distance is at least σ ‖x − x′‖².</summary>
    protected Regularizer(double sigma) => Sigma = Require.Positive(sigma);

    /// <summary>R(x) = ‖x‖²/2, whose mirror map is the identity.</summary>
    public static Regularizer Quadratic { get; } = new QuadraticRegularizer();

    /// <summary>R(x) = ‖x‖²/2 on x ≥ 0, whose mirror map is max(ξ, 0).</summary>
    public static Regularizer Nonnegative { get; } = Box(0, double.PositiveInfinity);

    /// <summary>The constant σ of strong convexity.</summary>
    public double Sigma { get; }

    /// <summary>R(x) = ‖x‖²/2 on lower ≤ x ≤ upper, whose mirror map clamps ξ. Either bound may be infinite.</summary>
    public static Regularizer Box(double lower, double upper) => new BoxRegularizer(Bounds.Checked(lower, upper));

    /// <summary>R(x) = ‖x‖²/(2κ) + ‖x‖₁, which favours sparse solutions, the more so the larger κ is.</summary>
    public static Regularizer L1(double kappa = 1) => new L1Regularizer(kappa);

    /// <summary>
    /// R(x) = ‖x‖²/(2κ) + TV(x), which favours piecewise constant solutions. TV is isotropic and in pixel units,
    /// on the shape given by <see cref="Space.Rows"/> and <see cref="Space.Columns"/>.
    /// </summary>
    /// <param name="kappa">The weight κ of TV against the quadratic term.</param>
    /// <param name="sweeps">The number of primal-dual sweeps that approximate the mirror map.</param>
    /// <param name="warmStart">Whether the sweeps go on from the previous iterate's, so that fewer are needed.</param>
    /// <param name="lower">The least value of x.</param>
    /// <param name="upper">The largest value of x.</param>
    /// <param name="boundary">What lies beyond the last row and column.</param>
    public static Regularizer TotalVariation(
        double kappa = 1,
        int sweeps = 70,
        bool warmStart = false,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        TvBoundary boundary = TvBoundary.Periodic) =>
        new TotalVariationRegularizer(kappa, sweeps, warmStart, Bounds.Checked(lower, upper), boundary);

    /// <summary>Total variation without bounds and with a periodic boundary.</summary>
    public static Regularizer TotalVariation(double kappa, int sweeps, bool warmStart) =>
        TotalVariation(kappa, sweeps, warmStart, boundary: TvBoundary.Periodic);

    /// <summary>Creates the mirror map for one sequence of iterates in one run.</summary>
    public abstract MirrorMap CreateMap(Space space);

    /// <summary>The σ of a regularizer whose quadratic term is ‖x‖²/(2κ).</summary>
    private protected static double SigmaOf(double kappa)
    {
        double sigma = 0.5 / Require.Positive(kappa);
        Require.That(double.IsFinite(sigma), kappa, nameof(kappa), "large enough for 1/kappa to be finite");
        return sigma;
    }
}
