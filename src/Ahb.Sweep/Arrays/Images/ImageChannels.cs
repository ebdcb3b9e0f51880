namespace Ahb.Sweep;

/// <summary>Reads an image as grey values, unless the slice picks one of its channels.</summary>
/// <param name="Axis">The axis of the channels: grey or red, green and blue, and then perhaps opacity.</param>
/// <param name="HasColour">Whether there are three channels before the opacity.</param>
/// <param name="Opaque">The opacity of a pixel that hides what is behind it.</param>
internal sealed record ImageChannels(int Axis, bool HasColour, double Opaque)
{
    /// <summary>The luma of ITU-R BT.601. A grey pixel keeps its value exactly.</summary>
    public static double Grey(double red, double green, double blue) =>
        red == green && green == blue ? red : (0.299 * red) + (0.587 * green) + (0.114 * blue);

    /// <summary>The function reads ranges that have a single channel, with the last axis running fastest.</summary>
    public NumericArray Read(AxisRange[] axes, Func<AxisRange[], double[]> read, ReadingLog log)
    {
        var (channels, shown) = (axes[Axis], HasColour ? 3 : 1);
        if (channels.Count == 1)
        {
            return new ArrayCut(axes).ToArray(read(axes));
        }

        if (channels.First > 0 || channels.Step > 1 || channels.Count < shown || channels.IsReversed)
        {
            throw new BadInputException($"Axis {Axis} holds the image's channels. Take one of them, or all for grey values.");
        }

        AxisRange[] Channel(int channel) => [.. axes[..Axis], AxisRange.At(channels.Length, channel), .. axes[(Axis + 1)..]];
        var cut = new ArrayCut(Channel(0));
        double[] values = read(Channel(0));
        if (HasColour && Mix(values, read(Channel(1)), read(Channel(2))))
        {
            log.Notice("The image has colours, and was read as grey: 0.299 red + 0.587 green + 0.114 blue. For one channel, "
                + $"end the name with a slice such as [{string.Join(", ", axes.Select(Example))}].");
        }

        if (channels.Count > shown && read(Channel(shown)).Any(opacity => opacity != Opaque))
        {
            log.Notice(ImageNotices.Transparent);
        }

        return cut.ToArray(values);
    }

    private static bool Mix(double[] red, double[] green, double[] blue)
    {
        bool hasColour = !red.AsSpan().SequenceEqual(green) || !red.AsSpan().SequenceEqual(blue);
        for (int at = 0; at < red.Length; at++)
        {
            red[at] = Grey(red[at], green[at], blue[at]);
        }

        return hasColour;
    }

    private string Example(AxisRange range, int axis) => axis == Axis ? "0" : range.IsDropped ? $"{range.First}" : ":";
}
