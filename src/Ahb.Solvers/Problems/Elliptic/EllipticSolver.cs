using System.Numerics;
using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>
/// Solves (−Δ + c) v = b with zero boundary values by five-point differences. The black nodes are eliminated, and
/// conjugate gradients with a multigrid preconditioner solve the Schur complement S on the red ones. Methods that can
/// fail return the reason, and null on success.
/// </summary>
internal sealed class EllipticSolver
{
    /// <summary>A solve ends at ‖D⁻¹(b − Av)‖ ≤ Tolerance · ‖D⁻¹b‖, where D is the diagonal of A.</summary>
    public const double Tolerance = 1e-9;

    private const int MostCycles = 500;
    private const double LargestCoefficient = 1e100;

    // Sources are scaled by powers of two until their squared norm is between these, far from overflow and underflow.
    private const double SmallestSquare = 1e-60;
    private const double LargestSquare = 1e60;
    private const int ScalingExponent = 150;
    private const int MostScalings = 6;

    private const string NotDefinite = "The coefficient c is so negative that −Δ + c is not positive definite. "
        + "Use a smaller step, or a regularizer that keeps c from going negative.";

    private const string NotConverged = "The solver for −Δ + c did not reach its tolerance. "
        + "The operator may be nearly singular; keep c further from −2π².";

    private const string NoCoefficient = "There is no valid coefficient c to solve with.";
    private const string BadSource = "The right-hand side for −Δ + c is not finite.";

    private static readonly Weights Unweighted = Weights.Uniform(1);

    private readonly MultigridLevel _grid;
    private readonly Colour _red;
    private readonly Colour _black;
    private readonly NodeArray _direction;
    private readonly int _nodes;
    private readonly double _cellArea;
    private readonly double _lowestEigenvalue;
    private readonly WarmStart _probeStart;
    private readonly double[] _probe;
    private bool _hasCoefficient;

    public EllipticSolver(int cells)
    {
        _grid = new MultigridLevel(cells - 1);
        (_red, _black) = (_grid.Red, _grid.Black);
        _direction = _grid.Board.CreateArray();
        _nodes = (cells - 1) * (cells - 1);
        _cellArea = 1.0 / cells / cells;
        double sine = PortableMath.SinCosDegrees(90.0 / cells).Sin;
        _lowestEigenvalue = 8 * sine * sine / _cellArea;
        _probeStart = CreateWarmStart();
        _probe = new double[_nodes];
    }

    /// <summary>The multigrid cycles of all solves so far.</summary>
    public long Cycles { get; private set; }

    public WarmStart CreateWarmStart() => new(_grid.Board);

    /// <summary>Sets c, and makes sure that −Δ + c is positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? SetCoefficient(ReadOnlySpan<double> c)
    {
        Require.Length(c, _nodes);
        _hasCoefficient = false;

        // Above minus the lowest eigenvalue of −Δ, with room for its rounding, there is nothing to prove.
        bool isSafe = IndexOutside(c, -0.999 * _lowestEigenvalue, LargestCoefficient) < 0;
        if (!isSafe && IndexOutside(c, -4 / _cellArea, LargestCoefficient) is >= 0 and int index)
        {
            return Describe(c[index], index);
        }

        _grid.Board.Split(c, 1, _red.B, _black.B);
        _grid.SetEquations(_cellArea, floor: double.NegativeInfinity);
        _hasCoefficient = true;
        string? failure = isSafe ? null : ProveDefinite();
        _hasCoefficient = failure is null;
        return failure;
    }

    /// <summary>Solves for a source, which may be the same span. A failed solve leaves its last iterate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? Solve(ReadOnlySpan<double> source, Span<double> solution, WarmStart start)
    {
        Require.Length(source, _nodes);
        Require.Length(solution, _nodes);

        // The last solve left values in the red padding, which must not pile up.
        _red.B.Span.Clear();
        _grid.Board.Split(source, 1, _red.B, _black.B);
        (double square, int exponent) = Normalize();
        if (!_hasCoefficient || square == 0 || !double.IsFinite(square))
        {
            solution.Clear();
            return !_hasCoefficient ? NoCoefficient : square == 0 ? null : BadSource;
        }

        _black.RelaxFromZero();
        _red.Absorb(_black.X);
        string? failure = Iterate(start, Tolerance * Tolerance * square);
        _black.Relax(start.Solution);
        _grid.Board.Merge(start.Solution, _black.X, Math.ScaleB(_cellArea, -exponent), solution, _grid.Board.Side);
        if (failure is not null)
        {
            start.Solution.Span.Clear();
        }

        return failure;
    }

    /// <summary>The place of the first value that is not strictly between two bounds, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int IndexOutside(ReadOnlySpan<double> values, double lower, double upper)
    {
        Vector<double> lowers = new(lower), uppers = new(upper);
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var block = new Vector<double>(values[i..]);
            if (!Vector.AllWhereAllBitsSet(Vector.GreaterThan(block, lowers) & Vector.LessThan(block, uppers)))
            {
                break;
            }
        }

        while (i < values.Length && values[i] > lower && values[i] < upper)
        {
            i++;
        }

        return i < values.Length ? i : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(NodeArray a, NodeArray b) => VectorKernels.Dot(Unweighted, a.Span, b.Span);

    private static string Describe(double c, int index) => c < 0 && double.IsFinite(c)
        ? NotDefinite
        : Invariant($"The coefficient c must be finite and below 1e100, but entry {index} is {c}. Use a smaller step.");

    /// <summary>
    /// A symmetric matrix with no positive entry off its diagonal is positive definite exactly if it maps some positive
    /// vector to a positive one. Conjugate gradients alone could miss a negative eigenvalue that the source avoids.
    /// </summary>
    private string? ProveDefinite()
    {
        Array.Fill(_probe, 1);
        return Solve(_probe, _probe, _probeStart)
            ?? (IndexOutside(_probe, 0, double.PositiveInfinity) < 0 ? null : NotDefinite);
    }

    /// <summary>Scales the source by 2^Exponent, and returns ‖D⁻¹b‖² of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Square, int Exponent) Normalize()
    {
        double square = _red.ScaleSource(1) + _black.ScaleSource(1);
        int exponent = 0;
        for (int i = 0; i < MostScalings && (square < SmallestSquare || square > LargestSquare); i++)
        {
            int step = square < SmallestSquare ? ScalingExponent : -ScalingExponent;
            square = _red.ScaleSource(Math.ScaleB(1, step)) + _black.ScaleSource(Math.ScaleB(1, step));
            exponent += step;
        }

        return (square, exponent);
    }

    /// <summary>Conjugate gradients. The red B is the residual, and the red X its preconditioned image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? Iterate(WarmStart start, double target)
    {
        double square = Begin(start), previous = double.PositiveInfinity;
        for (int cycle = 0; !(square <= target); cycle++)
        {
            if (cycle == MostCycles)
            {
                return NotConverged;
            }

            Cycles++;
            _grid.Cycle(hasBlackSource: false);
            double overlap = Dot(_red.B, _red.X);
            VectorKernels.AddScaled(_red.X.Span, overlap / previous, _direction.Span, _direction.Span);
            double curvature = MultiplyDirection();
            if (!(overlap > 0 && curvature > 0 && double.IsFinite(overlap + curvature)))
            {
                return NotDefinite;
            }

            square = _red.Descend(overlap / curvature, _direction, _grid.Scratch, start.Solution);
            previous = overlap;
        }

        return null;
    }

    /// <summary>Starts from the best multiple of the last solution, which is never worse than zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Begin(WarmStart start)
    {
        start.Solution.Span.CopyTo(_direction.Span);
        start.Solution.Span.Clear();
        double curvature = MultiplyDirection();
        double alpha = curvature > 0 ? Dot(_red.B, _direction) / curvature : 0;
        return _red.Descend(alpha, _direction, _grid.Scratch, start.Solution);
    }

    /// <summary>Puts S p into the scratch array, and returns ⟨p, S p⟩.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MultiplyDirection()
    {
        _black.Follow(_direction);
        return _red.Multiply(_direction, _black.X, _grid.Scratch);
    }
}
