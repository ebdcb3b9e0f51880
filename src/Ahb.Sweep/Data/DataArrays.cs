namespace Ahb.Sweep;

/// <summary>Brings the arrays of [data] into the operator's order, with one number for each of its data values.</summary>
internal sealed class DataArrays(ProblemKind kind, Settings settings, Inputs inputs, int length)
{
    public Settings Settings => settings;

    /// <summary>The values as they were measured, or null if the data are simulated.</summary>
    public double[]? Raw { get; } =
        inputs.Of(settings, Keys.Data) is { } file ? kind.Arrange(Keys.Data, file, settings, inputs) : null;

    /// <summary>The length of a view, if the data are a sinogram.</summary>
    public int? Rays { get; } = kind.RaysPerView(settings);

    /// <summary>A flat or dark field: a number, one frame, or the mean of several. A sinogram's frame is one view.</summary>
    public double[]? Field(string key)
    {
        if (inputs.Of(settings, key) is not { } array)
        {
            return settings.Find(key) is { } constant ? Repeated([constant.Number]) : null;
        }

        int frame = Rays ?? length;
        bool prefersDown = Rays is null || Sinogram.HasRaysDown(settings);
        return array switch
        {
            { Length: 1 } => Repeated([array[0, 0]]),
            _ when array.Length == length && (Rays is null || array.Columns == 1) => kind.Arrange(key, array, settings, inputs),
            _ when array.Rows == frame && (prefersDown || array.Columns != frame) => Repeated(Mean(array.ToColumnMajor(), frame)),
            _ when array.Columns == frame => Repeated(Mean(array.ToRowMajor(), frame)),
            _ => throw Misfit(key, array, Rays is null
                ? "Give a number, an array of the data's shape, or a row or column for each frame."
                : "Give a number, or frames with one value for each ray."),
        };
    }

    /// <summary>The weights that the study states, which callers may change.</summary>
    public double[]? Weights()
    {
        if (inputs.Of(settings, Keys.Weights) is not { } array)
        {
            return null;
        }

        double[] stated = array.ToColumnMajor();
        if (Array.FindIndex(stated, weight => weight < 0) is >= 0 and var at)
        {
            throw new BadSettingException(Keys.Weights, $"weights ({Name(Keys.Weights)}) has {Numbers.Brief(stated[at])} at "
                + $"{Place(at, array.Rows, array.Columns)}. Use weights of 0 or more.");
        }

        return array.Length == length ? [.. kind.Arrange(Keys.Weights, array, settings, inputs)]
            : array.Columns == 1 && array.Rows == Rays ? Repeated(stated)
            : throw Misfit(
                Keys.Weights, array, $"Give an array of the data's shape{(Rays is null ? "" : ", or one value for each ray")}.");
    }

    /// <summary>For each data value, its place in the data's file, counted column by column.</summary>
    public int[] FilePositions()
    {
        var file = settings.Find(Keys.Data)!.Input;
        var positions = NumericArray.Dense(file.Rows, file.Columns, [.. Enumerable.Range(0, length).Select(at => (double)at)]);
        return Array.ConvertAll(kind.Arrange(Keys.Data, positions, settings, inputs), at => (int)at);
    }

    public string Name(string key) => settings.Find(key)!.Display;

    /// <summary>A position that counts column by column, in words.</summary>
    public static string Place(int at, int rows, int columns) =>
        $"row {(at % rows) + 1}{(columns > 1 ? $", column {(at / rows) + 1}" : "")} (counted from 1)";

    private static double[] Mean(double[] frames, int frame)
    {
        var sums = new double[frame];
        for (int at = 0; at < frames.Length; at++)
        {
            sums[at % frame] += frames[at];
        }

        int count = frames.Length / frame;
        return Array.ConvertAll(sums, sum => sum / count);
    }

    private double[] Repeated(double[] frame)
    {
        var values = new double[length];
        for (int start = 0; start < length; start += frame.Length)
        {
            frame.CopyTo(values, start);
        }

        return values;
    }

    private BadSettingException Misfit(string key, NumericArray array, string remedy) => new(
        key,
        $"{Keys.NameOf(key)} ({Name(key)}) is {array.Shape}, but the data are "
        + $"{(Rays is { } rays ? $"{length / rays} views of {rays} rays" : $"{length} values")}. {remedy}");
}
