namespace Ahb.Solvers;

/// <summary>The map from the coefficient c to the solution u(c) of −Δu + cu = f, where u(truth) = x + y.</summary>
internal sealed class EllipticOperator : Operator
{
    // How far iterates may dip below zero, and below their start, with the bound still holding.
    private const double Undershoot = 1;
    private const int PowerSteps = 6;

    // Covers the error of the solves behind the bound many times over.
    private const double Safety = 1.001;

    private readonly int _cells;
    private readonly double[] _truth;
    private readonly double[] _exact;

    public EllipticOperator(int cells, double[] truth)
        : this(cells, truth, Space.Uniform(truth.Length, 1.0 / cells / cells).AsImage(cells - 1, cells - 1))
    {
    }

    private EllipticOperator(int cells, double[] truth, Space space)
        : base(space, space)
    {
        _cells = cells;
        _truth = truth;
        _exact = Elliptic.Sample(cells, (x, y) => x + y);
    }

    public override Linearization CreateLinearization() => new EllipticLinearization(_cells, _truth, _exact);

    /// <summary>
    /// A bound of ‖L(c)‖ for every c ≥ min(start, 0) − 1, or, if that floor is too negative, for every c ≥ start. By
    /// the maximum principle, L(floor) of the problem with the source |f| dominates each such L(c) entry by entry.
    /// </summary>
    public override double DerivativeBound(ReadOnlySpan<double> start)
    {
        Require.Length(start, Domain.Dimension);
        var dominant = new EllipticLinearization(_cells, Array.ConvertAll(_truth, Math.Abs), _exact);
        double[] floor = Array.ConvertAll(start.ToArray(), c => Math.Min(c, 0) - Undershoot);
        var state = new double[start.Length];
        return dominant.TryEvaluate(floor, state) || dominant.TryEvaluate(start, state)
            ? NormBound(dominant)
            : double.PositiveInfinity;
    }

    /// <summary>
    /// L*L has no negative entry, so ‖L‖² ≤ max (L*Lw)ᵢ / wᵢ for any positive w (Collatz and Wielandt). Power steps
    /// make that sharp.
    /// </summary>
    private double NormBound(Linearization derivative)
    {
        double[] w = new double[Domain.Dimension], image = new double[w.Length], next = new double[w.Length];
        Array.Fill(w, 1);
        double square = double.PositiveInfinity;
        for (int step = 0; step < PowerSteps; step++)
        {
            derivative.Apply(w, image);
            derivative.ApplyAdjoint(image, next);
            double largest = next.Max(), ratio = 0;
            for (int i = 0; i < w.Length; i++)
            {
                ratio = Math.Max(ratio, next[i] / w[i]);

                // Smaller entries would magnify the solver's error in the next ratio.
                w[i] = Math.Max(next[i] / largest, 1e-3);
            }

            square = ratio < square ? ratio : square;
        }

        return derivative.FailureReason is null ? Safety * Math.Sqrt(square) : double.PositiveInfinity;
    }
}
