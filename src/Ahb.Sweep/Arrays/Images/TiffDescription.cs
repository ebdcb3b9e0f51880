using System.Globalization;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>What ImageJ and tifffile write about a whole stack into the description of its first page.</summary>
internal sealed partial class TiffDescription(string text)
{
    public bool IsFromImageJ => text.StartsWith("ImageJ=", StringComparison.Ordinal);

    private double[] Shape => Lengths(StatedShape().Match(text).Groups[1].Captures);

    /// <summary>The pages of a file that lists one. Beyond 4 GB, ImageJ puts the others behind it, as tifffile can.</summary>
    public int UnlistedPages(TiffPage page)
    {
        double count = IsFromImageJ ? ArrayLimits.Product(Lengths(ImageCount().Match(text).Groups[1].Captures))
            : text.Contains("\"truncated\": true", StringComparison.Ordinal)
                ? ArrayLimits.Product(Shape) / ArrayLimits.Product(page.Shape)
            : 1;
        return count is > 1 and <= int.MaxValue ? (int)count : 1;
    }

    /// <summary>The lengths above 1 of the axes that the pages stand for, the slowest first.</summary>
    public double[] PageAxes(TiffPage page) => IsFromImageJ
        ? [.. Lengths(ImageJAxis().Matches(text).Select(axis => axis.Groups[1])).Where(length => length > 1).Reverse()]
        : [.. Shape.Where(length => length > 1).SkipLast(page.Shape.Count(length => length > 1))];

    private static double[] Lengths(IEnumerable<Capture> numbers) =>
        [.. numbers.Select(digits => double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"\nimages=([0-9]{1,9})")]
    private static partial Regex ImageCount();

    [GeneratedRegex(@"\n(?:channels|slices|frames)=([0-9]{1,9})")]
    private static partial Regex ImageJAxis();

    [GeneratedRegex(@"^\{""shape"": \[(?>([0-9]{1,9})(?:, )?)+\]")]
    private static partial Regex StatedShape();
}
