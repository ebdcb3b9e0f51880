using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A built problem with its data, shared by all the jobs that use it.</summary>
internal sealed class PreparedProblem : IDisposable
{
    private readonly ProblemKind _kind;
    private readonly Inputs _inputs;

    public PreparedProblem(ProblemKind kind, Settings settings, Inputs inputs)
    {
        (_kind, _inputs) = (kind, inputs);
        var built = kind.Build(settings, inputs);
        try
        {
            // A problem's own truth has nothing to do with measured data.
            double[]? measured = Given(settings, Keys.Data);
            Problem = built with
            {
                Truth = Given(settings, Keys.Truth)
                    ?? (measured is null ? built.Truth ?? kind.Truth(settings)?.Values.ToArray() : null),
                Initial = Given(settings, Keys.Initial) ?? built.Initial,
            };
            Data = measured ?? Problem.ExactData();
            DataNorm = Problem.Operator.Range.Norm(Data);
        }
        catch
        {
            Release(built.Operator);
            throw;
        }
    }

    public Problem Problem { get; }

    /// <summary>The measured data, or else the exact ones.</summary>
    public double[] Data { get; }

    public double DataNorm { get; }

    /// <summary>Whether a setting changes the built problem. η only enters the methods.</summary>
    public static bool DependsOn(string key) =>
        (key.StartsWith("problem.", StringComparison.Ordinal) && key != Keys.Eta) || key is Keys.Data or Keys.Layout;

    /// <summary>Disposes a plugin's operator. One that throws there has done its work, so it must not end the node.</summary>
    public static void Release(Operator forward)
    {
        try
        {
            (forward as IDisposable)?.Dispose();
        }
        catch (Exception error)
        {
            Console.Error.WriteLine($"warning: A plugin's operator could not be disposed: {error.Message}");
        }
    }

    public void Dispose() => Release(Problem.Operator);

    /// <summary>An array of the study in the operator's order, or null if the study has none for the key.</summary>
    public double[]? Given(Settings settings, string key) =>
        _inputs.Of(settings, key) is { } array ? _kind.Arrange(key, array, settings, _inputs) : null;
}
