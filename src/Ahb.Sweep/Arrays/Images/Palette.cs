namespace Ahb.Sweep;

/// <summary>The colours, from 0 to 255, for which an image's values stand.</summary>
internal sealed class Palette(IReadOnlyList<(double Red, double Green, double Blue)> colours)
{
    private const string HasColours = "The image has a palette of colours, and was read as grey: 0.299 red + 0.587 green + "
        + "0.114 blue. If the colours stand for measured values, save those as a grey image.";

    /// <summary>Replaces each index by its colour's grey value.</summary>
    public void ToGrey(Span<double> indices, ReadingLog log)
    {
        bool isGrey = true;
        foreach (ref double value in indices)
        {
            var (red, green, blue) =
                value >= 0 && value < colours.Count ? colours[(int)value] : throw ArrayFaults.Damaged("its palette is too short");
            isGrey &= red == green && green == blue;
            value = ImageChannels.Grey(red, green, blue);
        }

        if (!isGrey && !log.Notices.Contains(HasColours))
        {
            log.Notice(HasColours);
        }
    }
}
