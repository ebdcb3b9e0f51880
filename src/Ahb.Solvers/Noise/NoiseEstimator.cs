namespace Ahb.Solvers;

/// <summary>
/// Generalized cross-validation with a random probe (Girard, Numer. Math. 56, 1989). A pilot runs on yᵟ and on yᵟ + e. With
/// the residuals rₙ and r̃ₙ, φₙ = ⟨e, rₙ − r̃ₙ⟩/‖e‖² is the share of the noise that is not yet fitted. The best fit has the
/// least ‖rₙ‖/φₙ, and there δ ≈ ‖rₙ‖/√φₙ.
/// </summary>
internal sealed class NoiseEstimator(Problem problem, double[] data, Regularizer regularizer)
{
    public const int UsualMostSteps = 5000;

    private const double LeastFreeShare = 0.05;
    private const double SmallestGain = 0.001;
    private const int MostProbes = 3;

    private readonly Space _range = problem.Operator.Range;
    private readonly ResidualCorrelation _correlation = new(problem.Operator.Range);
    private long _probeWork;

    public int MostSteps { get; init; } = UsualMostSteps;

    /// <summary>Called before each step with the work so far. It may throw to end the estimate.</summary>
    public Action<long>? OnStep { get; init; }

    private double[] Probe => field ??= DrawProbe();

    /// <exception cref="InvalidOperationException">F can't be evaluated at the start.</exception>
    public NoiseEstimate Estimate()
    {
        double bound = problem.Operator.DerivativeBound(StartingPoint());
        using var plain = Start(data, bound);
        double firstResidual = plain.At(0)?.Latest.Norm
            ?? throw new InvalidOperationException(plain.Failure ?? "The operator can't be evaluated at the first iterate.");
        if (firstResidual == 0)
        {
            return new() { IsSettled = true, Work = plain.Work };
        }

        // The probe's size matters only if the pilot is not linear. Then it must be like the noise's, which is not known yet.
        bool isLinear = problem.Operator is LinearOperator && regularizer is QuadraticRegularizer;
        double size = isLinear ? 0.005 * firstResidual : Math.Max(RoughLevel(plain) / 2, 1e-4 * firstResidual);
        var estimate = CrossValidate(plain, size, bound);
        for (int probes = 1; probes < MostProbes && !isLinear && estimate.Delta / size is > 0 and (< 1.2 or > 4); probes++)
        {
            size = estimate.Delta / 2;
            estimate = CrossValidate(plain, size, bound);
        }

        estimate.Work = plain.Work + _probeWork;
        return estimate;
    }

    // A smooth residual still holds signal, and the pilot may only be on a plateau.
    private static int LastStepToTry(BestFit best) => best.Fit.Correlation > 0.5 ? (2 * best.Step) + 200 : (2 * best.Step) + 20;

    private PilotRun Start(double[] measured, double bound) =>
        new(new(problem, measured, delta: 0, new() { Regularizer = regularizer }), Probe, _correlation, bound);

    private double[] StartingPoint()
    {
        var start = new double[problem.Operator.Domain.Dimension];
        regularizer.CreateMap(problem.Operator.Domain).Apply(problem.Initial ?? new double[start.Length], start);
        return start;
    }

    // A weight is the inverse of a variance, so the noise is expected to be smaller where it is large.
    private double[] DrawProbe()
    {
        var random = new RandomStream(seed: 0, stream: 0);
        var probe = new double[data.Length];
        for (int i = 0; i < probe.Length; i++)
        {
            double sign = Math.Sign(random.NextSigned()), weight = _range.Weights[i];
            probe[i] = weight > 0 ? sign / Math.Sqrt(weight) : 0;
        }

        VectorKernels.Divide(probe, _range.Norm(probe));
        return probe;
    }

    /// <summary>The residual where doubling the steps first gains little.</summary>
    private double RoughLevel(PilotRun plain)
    {
        double level = plain.At(0)!.Value.Latest.Norm, atLastDoubling = double.PositiveInfinity;
        for (int n = 1, doubling = 10; n <= Math.Min(160, MostSteps) && plain.At(n) is { } step; n++)
        {
            OnStep?.Invoke(plain.Work);
            level = Math.Min(level, step.Latest.Norm);
            if (n == doubling)
            {
                if (level > 0.8 * atLastDoubling)
                {
                    break;
                }

                (atLastDoubling, doubling) = (level, 2 * n);
            }
        }

        return level;
    }

    private NoiseEstimate CrossValidate(PilotRun plain, double probeSize, double bound)
    {
        var nudgedData = new double[data.Length];
        VectorKernels.AddScaled(data, probeSize, Probe, nudgedData);
        using var nudged = Start(nudgedData, bound);
        var best = new BestFit(plain.At(0)!.Value.Latest, Free: 1, Step: 0);
        int n = 1;
        for (; n <= Math.Min(LastStepToTry(best), MostSteps) && plain.At(n) is { } step && nudged.At(n) is { } other; n++)
        {
            OnStep?.Invoke(plain.Work + _probeWork + nudged.Work);
            best = best.Or(step.Latest, (step.Latest.AlongProbe - other.Latest.AlongProbe) / probeSize, n)
                .Or(step.Mean, (step.Mean.AlongProbe - other.Mean.AlongProbe) / probeSize, n);
        }

        _probeWork += nudged.Work;
        return new()
        {
            Delta = best.Fit.Norm / Math.Sqrt(best.Free),
            IsSettled = n > (2 * best.Step) + 20 && best.Free > 2 * LeastFreeShare,
            ResidualCorrelation = best.Fit.Correlation,
        };
    }

    private readonly record struct BestFit(PilotFit Fit, double Free, int Step)
    {
        // A share above 1 is the scatter of a pilot that is not linear, and would make a poor fit look good.
        public BestFit Or(PilotFit fit, double free, int step) =>
            free > LeastFreeShare && fit.Norm / Math.Min(free, 1) < (1 - SmallestGain) * Fit.Norm / Free
                ? new(fit, Math.Min(free, 1), step)
                : this;
    }
}
