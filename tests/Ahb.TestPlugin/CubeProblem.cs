using Ahb.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace Ahb.TestPlugin;

/// <summary>F(x) = w (x + x³) entry by entry, with a setting of every type and the faults that a plugin can have.</summary>
public sealed class CubeProblem : IProblemPlugin
{
    public string Kind => "cube";

    public bool IsLinear => false;

    public double Eta => 0.01;

    public IReadOnlyList<Setting> Settings =>
    [
        Setting.Whole("length", 20, least: 1),
        Setting.Number("error", 0.2),
        Setting.Choice("fault", "none", "adjoint", "derivative", "throws", "fails", "crashes"),
        Setting.Flag("known", true),
        Setting.Array("weights"),
    ];

    public Problem Create(ISettingValues values)
    {
        int length = values.Choice("fault") == "throws" ? throw new ArgumentException("It was told to.") : values.Whole("length");
        var weights = values.Array("weights")?.Column(0) ?? Vector<double>.Build.Dense(length, 1);
        return new(new Cube([.. weights], values.Choice("fault")))
        {
            Truth = values.Flag("known") ? [.. Enumerable.Repeat(values.Number("error"), weights.Count)] : null,
        };
    }

    private sealed class Cube(double[] weights, string fault)
        : Operator(Space.Euclidean(weights.Length), Space.Euclidean(weights.Length))
    {
        public override Linearization CreateLinearization() => new Slopes(weights, fault);
    }

    private sealed class Slopes(double[] weights, string fault) : Linearization
    {
        private readonly double[] _slopes = new double[weights.Length];

        public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
        {
            if (fault == "fails" || Environment.GetEnvironmentVariable("CUBE_FAILS") is not null)
            {
                throw new InvalidOperationException("<script>alert(1)</script> was told to fail.");
            }

            if (fault == "crashes")
            {
                System.Diagnostics.Process.GetCurrentProcess().Kill();
            }

            for (int i = 0; i < x.Length; i++)
            {
                value[i] = weights[i] * (x[i] + (x[i] * x[i] * x[i]));
                _slopes[i] = weights[i] * (1 + ((fault == "derivative" ? 2 : 3) * x[i] * x[i]));
            }

            return true;
        }

        public override void Apply(ReadOnlySpan<double> h, Span<double> result) => Scale(h, 1, result);

        public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) =>
            Scale(w, fault == "adjoint" ? 1.001 : 1, result);

        private void Scale(ReadOnlySpan<double> vector, double factor, Span<double> result)
        {
            for (int i = 0; i < vector.Length; i++)
            {
                result[i] = factor * _slopes[i] * vector[i];
            }
        }
    }
}
