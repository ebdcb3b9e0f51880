using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Tests that an operator's value, derivative and adjoint belong together. Each gives a relative mismatch.</summary>
internal sealed class OperatorTests : IDisposable
{
    private const int Trials = 3;

    private readonly Operator _forward;
    private readonly Linearization _at;
    private readonly double[] _point;
    private readonly double _scale;
    private int _draws;

    public OperatorTests(Problem problem)
    {
        _forward = problem.Operator;
        _at = _forward.CreateLinearization();

        // A little off the truth, since a wrong term can vanish at a point that is 0 in places.
        double[] centre = problem.Truth ?? problem.Initial ?? new double[_forward.Domain.Dimension];
        _scale = _forward.Domain.Norm(centre) is > 0 and var norm ? norm : 1;
        _point = Plus(centre, 0.1 * _scale, Random(_forward.Domain));
    }

    /// <summary>Compares ⟨L h, w⟩ with ⟨h, L* w⟩.</summary>
    public double Adjoint() => Worst(() =>
    {
        double[] h = Random(_forward.Domain), image = Derivative(h), back = new double[h.Length];

        // With a part along L h, even a slightly wrong factor shows in many dimensions.
        double[] w = Plus(image, _forward.Range.Norm(image), Random(_forward.Range));
        _at.ApplyAdjoint(w, back);
        double mismatch = Math.Abs(_forward.Range.Dot(image, w) - _forward.Domain.Dot(h, back));
        return mismatch / _forward.Range.Norm(image) / _forward.Range.Norm(w);
    });

    /// <summary>Compares L h with central differences of F, at the best of several widths.</summary>
    public double Derivative() => Worst(() =>
    {
        double[] h = Random(_forward.Domain), image = Derivative(h);
        return Enumerable.Range(2, 5).Select(digits => _scale * Math.Pow(10, -digits)).Min(width =>
        {
            double[] difference = Plus(Value(Plus(_point, width, h)), -1, Value(Plus(_point, -width, h)));
            return _forward.Range.Norm(Plus(image, -0.5 / width, difference)) / _forward.Range.Norm(image);
        });
    });

    public void Dispose() => (_at as IDisposable)?.Dispose();

    // NaN must count as the worst, which Enumerable.Max does not do.
    private static double Worst(Func<double> trial) => Enumerable.Range(0, Trials).Select(_ => trial()).Aggregate(Math.Max);

    private static double[] Plus(double[] a, double factor, double[] b) => [.. a.Zip(b, (x, y) => x + (factor * y))];

    private double[] Random(Space space) =>
        Noise.Add(space, new double[space.Dimension], Noise.Direction(NoiseModel.Gaussian, space.Dimension, 1, ++_draws), 1);

    private double[] Value(double[] x)
    {
        var value = new double[_forward.Range.Dimension];
        return _at.TryEvaluate(x, value)
            ? value
            : throw new FailureException(_at.FailureReason ?? "The operator cannot be evaluated near the truth.");
    }

    private double[] Derivative(double[] h)
    {
        double[] image = Value(_point);
        _at.Apply(h, image);
        return image;
    }
}
