namespace Ahb.Solvers;

/// <summary>An iterative method with its settings. Immutable, so one instance can serve many runs at once.</summary>
public abstract class Method
{
    /// <summary>Jin and Huang's adaptive heavy ball method, with its momentum coefficient capped at β &gt; 0.</summary>
    public static Method Ahb(StepRule step, double beta = double.PositiveInfinity)
    {
        ArgumentNullException.ThrowIfNull(step);
        Require.PositiveOrInfinite(beta);
        return new BuiltIn(context => new AhbIteration(context, step, beta));
    }

    /// <summary>Heavy ball with step and momentum chosen together. It needs τ &gt; (1 + η)/(1 − η).</summary>
    public static Method AhbJoint(double beta = double.PositiveInfinity)
    {
        Require.PositiveOrInfinite(beta);
        return new BuiltIn(context => new AhbJointIteration(context, beta));
    }

    /// <summary>The Landweber iteration: gradient steps without momentum.</summary>
    public static Method Landweber(StepRule step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return new BuiltIn(context => new LandweberIteration(context, step));
    }

    /// <summary>Landweber with Nesterov's extrapolation by (n − 1)/(n + shift).</summary>
    public static Method Nesterov(StepRule step, double shift = 3)
    {
        ArgumentNullException.ThrowIfNull(step);
        Require.NotNegative(shift);
        return new BuiltIn(context => new NesterovIteration(context, step, shift));
    }

    /// <summary>Brakhage's ν-method, for a linear operator and the quadratic regularizer.</summary>
    public static Method Nu(double mu0 = 0.99, double nu = 3)
    {
        Require.Positive(mu0);
        Require.Positive(nu);
        return new BuiltIn(context => new NuIteration(context, mu0, nu));
    }

    /// <summary>Conjugate gradients for least squares, for a linear operator and the quadratic regularizer.</summary>
    public static Method Cgls() => new BuiltIn(context => new CglsIteration(context));

    /// <summary>Allocates all that one run needs and places it at x₀. This is set-up, and is not timed.</summary>
    /// <exception cref="ArgumentException">The method does not apply to this problem or regularizer.</exception>
    public abstract Iteration Start(RunContext context);

    internal static Method Of(Func<RunContext, Iteration> start) => new BuiltIn(start);

    private sealed class BuiltIn(Func<RunContext, Iteration> start) : Method
    {
        public override Iteration Start(RunContext context) => start(context);
    }
}
