using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A built problem with its data, shared by all the jobs that use it.</summary>
internal sealed class PreparedProblem
{
    public PreparedProblem(ProblemKind kind, Settings settings, Inputs inputs)
    {
        Problem = new Problem(kind.Build(settings, inputs))
        {
            Truth = inputs.Of(settings, Keys.Truth)?.ToColumnMajor() ?? kind.Truth(settings)?.Values.ToArray(),
            Initial = inputs.Of(settings, Keys.Initial)?.ToColumnMajor(),
        };
        Data = Problem.ExactData();
        DataNorm = Problem.Operator.Range.Norm(Data);
    }

    public Problem Problem { get; }

    /// <summary>The data before any noise is added.</summary>
    public double[] Data { get; }

    public double DataNorm { get; }

    /// <summary>Whether a setting changes the built problem. η only enters the methods.</summary>
    public static bool DependsOn(string key) =>
        key.StartsWith("problem.", StringComparison.Ordinal) && key != Keys.Eta;
}
