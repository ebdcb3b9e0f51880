namespace Ahb.Solvers;

/// <summary>Hestenes and Stiefel's conjugate gradients on the normal equations F*F x = F* yᵟ.</summary>
internal sealed class CglsIteration : Iteration
{
    // Relative sizes. Below the first a vector is rounding noise, on which the recurrences can blow up. Below the
    // second the updated residual may have drifted from F xₙ − yᵟ, so the true one is reported.
    private const double Rounding = 1e-15;
    private const double Drifted = 1e-9;

    private readonly RunContext _context;
    private readonly double[] _x;
    private readonly double[] _r;
    private readonly double[] _g;

    // The search direction p is kept divided by ‖g‖, so that F p has the operator's own scale.
    private readonly double[] _p;
    private readonly double[] _image;
    private readonly double _dataNorm;
    private double _residualNorm;
    private double _residualScale;
    private double _previousGradientNorm;
    private double _operatorScale;

    public CglsIteration(RunContext context)
    {
        _context = context.RequireLinearAndQuadratic("cgls");
        _x = context.CreateInitial();
        _g = new double[_x.Length];
        _p = new double[_x.Length];
        _r = new double[context.Data.Length];
        _image = new double[_r.Length];
        _dataNorm = context.Operator.Range.Norm(context.Data);
    }

    public override ReadOnlySpan<double> X
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => _x;
    }

    private bool IsAtStart => _previousGradientNorm == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate()
    {
        if (IsAtStart)
        {
            _residualNorm = _context.Residual(_x, _r);
            _residualScale = Math.Max(_residualNorm, _dataNorm);
            return _residualNorm;
        }

        return _residualNorm < Drifted * _residualScale ? _context.Residual(_x, _image) : _residualNorm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        Space domain = _context.Operator.Domain, range = _context.Operator.Range;
        _context.ApplyAdjoint(_r, _g);
        double gradientNorm = domain.Norm(_g);
        if (gradientNorm <= Rounding * _operatorScale * _residualNorm || _residualNorm <= Rounding * _residualScale)
        {
            return false;
        }

        // pₙ = gₙ + (‖gₙ‖² / ‖gₙ₋₁‖²) pₙ₋₁
        double ratio = IsAtStart ? 0 : gradientNorm / _previousGradientNorm;
        double directionSquare = VectorKernels.CombineAndSquare(domain.Weights, 1 / gradientNorm, _g, ratio, _p);
        _context.Apply(_p, _image);
        double imageNorm = range.Norm(_image);

        // xₙ₊₁ = xₙ − (‖gₙ‖² / ‖F pₙ‖²) pₙ, and the residual likewise
        double length = gradientNorm / imageNorm / imageNorm;
        VectorKernels.AddScaled(_x, -length, _p, _x);
        _residualNorm = range.NormFromSquare(VectorKernels.CombineAndSquare(range.Weights, -length, _image, 1, _r), _r);
        _operatorScale = Math.Max(_operatorScale, imageNorm / Math.Sqrt(directionSquare));
        _previousGradientNorm = gradientNorm;
        return true;
    }
}
