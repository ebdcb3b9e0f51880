using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// A built problem with its data, shared by all the jobs that use it. The weights of [data] are part of the operator's range.
/// A value that is left out has the weight 0 there, and is 0 in <see cref="Data"/> and in all that the operator gives.
/// </summary>
internal sealed class PreparedProblem : IDisposable
{
    private readonly ProblemKind _kind;
    private readonly Inputs _inputs;
    private readonly DataArrays _arrays;
    private readonly Operator _built;

    public PreparedProblem(ProblemKind kind, Settings settings, Inputs inputs)
    {
        (_kind, _inputs) = (kind, inputs);
        _arrays = new(kind, settings, inputs, (int)kind.Measure(settings, inputs).DataLength);
        var corrected = CorrectedData.Of(_arrays);
        var (measured, weights) = corrected;
        Settings = kind.Calibrate(settings, inputs, corrected).Settings;
        var built = kind.Build(Settings, inputs);
        (_built, Weights) = (built.Operator, weights);
        try
        {
            // A problem's own truth has nothing to do with measured data.
            Problem = built with
            {
                Operator = weights?.ApplyTo(built.Operator) ?? built.Operator,
                Truth = Given(settings, Keys.Truth)
                    ?? (measured is null ? built.Truth ?? kind.Truth(settings)?.Values.ToArray() : null),
                Initial = Given(settings, Keys.Initial) ?? built.Initial,
            };
            Data = measured ?? Problem.ExactData();
            DataNorm = Problem.Operator.Range.Norm(Data);
            Reduction = ReduceKey.IsOn(kind, settings) ? new(Problem, (LinearOperator)_built) : null;
        }
        catch
        {
            Release(built.Operator);
            throw;
        }
    }

    public Problem Problem { get; }

    /// <summary>Null unless its jobs iterate on the reduced form. All else here is in the user's basis.</summary>
    public Reduction? Reduction { get; }

    /// <summary>What it was built with, in which center is a number. Read only the keys that it depends on.</summary>
    public Settings Settings { get; }

    /// <summary>The measured data after flat and dark, or else the exact ones.</summary>
    public double[] Data { get; }

    public double DataNorm { get; }

    /// <summary>The weights of [data] without the problem's own; null if there are none and no value is missing.</summary>
    public DataWeights? Weights { get; }

    /// <summary>Whether a setting changes the built problem. η only enters the methods.</summary>
    public static bool DependsOn(string key) =>
        (key.StartsWith("problem.", StringComparison.Ordinal) && key != Keys.Eta)
        || key.StartsWith("data.", StringComparison.Ordinal);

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

    public void Dispose() => Release(_built);

    /// <summary>The exact data with noise of the norm δ. A draw's variance is in inverse ratio to the weights.</summary>
    public double[] NoisyData(Settings settings, int repetition, double delta)
    {
        double[] data = Noise.Add(Problem.Operator.Range, Data, Given(settings, Keys.Direction) ?? Draw(), delta);
        Weights?.ClearLeftOut(data);
        return data;

        double[] Draw()
        {
            var model = Enum.Parse<NoiseModel>(settings.Text(Keys.NoiseModel), ignoreCase: true);
            int length = Data.Length - (Weights?.LeftOut ?? 0);
            double[] draw = Noise.Direction(model, length, (long)settings.Number(Keys.Seed), repetition);
            return Weights?.Spread(draw) ?? draw;
        }
    }

    /// <summary>Data or a residual as users see them: views × rays, the blurred image, or as in the data's file.</summary>
    public Picture AsPicture(double[] values)
    {
        if (_arrays.Rays is { } rays)
        {
            return Picture.Of(NumericArray.ByColumns(values.Length / rays, rays, values), values.Length / rays);
        }

        if (_arrays.Settings.Find(Keys.Data)?.Input is not { Columns: > 1 } file)
        {
            return Picture.Of(values, Problem.Operator.Range.Rows);
        }

        double[] asInFile = [.. values];
        Array.Sort(_arrays.FilePositions(), asInFile);
        return Picture.Of(asInFile, file.Rows);
    }

    /// <summary>An array of the study in the operator's order, or null if the study has none for the key.</summary>
    public double[]? Given(Settings settings, string key) =>
        _inputs.Of(settings, key) is { } array ? _kind.Arrange(key, array, settings, _inputs) : null;
}
