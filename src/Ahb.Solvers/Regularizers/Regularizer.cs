namespace Ahb.Solvers;

/// <summary>A strongly convex penalty R, known to the methods by its mirror map alone. Immutable.</summary>
public abstract class Regularizer
{
    /// <summary>Creates a regularizer whose Bregman distance is at least σ ‖x − x′‖².</summary>
    protected Regularizer(double sigma) => Sigma = Require.Positive(sigma);

    /// <summary>R(x) = ‖x‖²/2, whose mirror map is the identity.</summary>
    public static Regularizer Quadratic { get; } = new QuadraticRegularizer();

    /// <summary>The constant σ of strong convexity.</summary>
    public double Sigma { get; }

    /// <summary>Creates the mirror map for one sequence of iterates in one run.</summary>
    public abstract MirrorMap CreateMap(Space space);
}
