using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers.Tests;

/// <summary>Problems, methods and options that several test classes use.</summary>
internal static class Cases
{
    private static readonly StepRule SafeStep = StepRule.Constant(0.9);

    private static readonly Dictionary<string, Method> Methods = new()
    {
        ["ahb"] = Method.Ahb(StepRule.Constant(0.99 * StepRule.MaxFactor(0.5, 0, 1.01))),
        ["ahb-joint"] = Method.AhbJoint(),
        ["landweber"] = Method.Landweber(SafeStep),
        ["nesterov"] = Method.Nesterov(SafeStep),
        ["nu"] = Method.Nu(),
        ["cgls"] = Method.Cgls(),
    };

    public static TheoryData<string> EveryMethod => [.. Methods.Keys];

    /// <summary>The methods that take any operator and regularizer.</summary>
    public static TheoryData<string> GeneralMethods => ["ahb", "ahb-joint", "landweber", "nesterov"];

    public static Method Named(string name) => Methods[name];

    public static SolveOptions Steps(int count) => new() { Stop = new() { MaxIterations = count } };

    public static LinearOperator Diagonal(params double[] entries) =>
        LinearOperator.FromMatrix(Matrix<double>.Build.SparseOfDiagonalArray(entries));

    public static Matrix<double> RandomMatrix(int rows, int columns, int seed) =>
        Matrix<double>.Build.Random(rows, columns, new Normal(new Random(seed)));

    public static double[] RandomVector(int length, int seed) => Noise.Direction(NoiseModel.Gaussian, length, seed, 0);

    public static Problem RandomProblem(int rows, int columns, int seed) =>
        new(LinearOperator.FromMatrix(RandomMatrix(rows, columns, seed))) { Truth = RandomVector(columns, seed) };

    public static Run Solve(
        this Problem problem, double[] data, double delta, Method method, SolveOptions? options = null) =>
        Solver.Solve(problem, data, delta, method, options, TestContext.Current.CancellationToken);

    public static Run SolveNoisy(this Problem problem, double delta, Method method, SolveOptions? options = null)
    {
        Space range = problem.Operator.Range;
        double[] direction = Noise.Direction(NoiseModel.Gaussian, range.Dimension, seed: 1, repetition: 0);
        return problem.Solve(Noise.Add(range, problem.ExactData(), direction, delta), delta, method, options);
    }
}
