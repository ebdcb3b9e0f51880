namespace Ahb.Solvers;

/// <summary>
/// Jin and Huang's integral equation of the first kind: (Fx)(s) = ∫₀¹ 40 min(s, t) (1 − max(s, t)) x(t) dt, by the
/// trapezoid rule on equally spaced nodes.
/// </summary>
public static class Fredholm
{
    /// <summary>The problem with its <see cref="Truth"/>. One product takes time proportional to the nodes.</summary>
    public static Problem Create(int nodes = 1000)
    {
        double[] truth = Truth(nodes);
        var weights = new double[nodes];
        Array.Fill(weights, 1.0 / (nodes - 1));
        weights[0] /= 2;
        weights[^1] /= 2;
        return new Problem(new FredholmOperator(Space.Weighted(weights))) { Truth = truth };
    }

    /// <summary>x†(t) = 4t(1 − t) + sin 2πt at the nodes, of which there are at least 3.</summary>
    internal static double[] Truth(int nodes)
    {
        Require.That(nodes >= 3, nodes, nameof(nodes), "at least 3");
        var truth = new double[nodes];
        for (int i = 0; i < nodes; i++)
        {
            double t = (double)i / (nodes - 1);
            truth[i] = 4 * t * (1 - t) + PortableMath.SinCosDegrees(360 * t).Sin;
        }

        return truth;
    }
}
