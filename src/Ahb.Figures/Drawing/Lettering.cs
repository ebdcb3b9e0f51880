using System.Globalization;
using SkiaSharp;

namespace Ahb.Figures;

/// <summary>The one font of all figures. It is built in, since a cluster's nodes have none. Lengths are points.</summary>
internal static class Lettering
{
    public const double Small = 7;
    public const double Large = 8;
    public const double LineHeight = 9;

    /// <summary>A space at which no line breaks.</summary>
    public const char Glue = '\u00A0';

    private static readonly SKTypeface Face =
        SKTypeface.FromData(SKData.Create(typeof(Lettering).Assembly.GetManifestResourceStream("font.ttf")));

    public static SKFont Font(double size) =>
        new(Face, (float)size) { Hinting = SKFontHinting.None, Subpixel = true, LinearMetrics = true };

    /// <summary>The text on one line, without what has no shape.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes()
        .Where(
            rune => System.Text.Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned))
        .Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));

    public static double Width(string text, double size = Small)
    {
        using var font = Font(size);
        return font.MeasureText(Printable(text));
    }

    /// <summary>The characters that the font has no shape for.</summary>
    public static string Lacking(string text)
    {
        using var font = Font(Small);
        return string.Concat(text.EnumerateRunes().Distinct().Where(rune => !font.ContainsGlyph(rune.Value)));
    }

    /// <summary>Breaks at spaces, and inside a word only if that is wider than a line.</summary>
    public static List<string> Wrap(string text, double width)
    {
        List<string> lines = [];
        foreach (string word in Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}") <= width)
            {
                lines[^1] += $" {word}";
                continue;
            }

            lines.Add("");
            foreach (var rune in word.EnumerateRunes())
            {
                if (lines[^1] != "" && Width(lines[^1] + rune) > width)
                {
                    lines.Add("");
                }

                lines[^1] += rune;
            }
        }

        return lines;
    }

    /// <summary>Cuts the middle out of a text that is too wide, since names often differ only at one end.</summary>
    public static string Shorten(string text, double width, double size = Small)
    {
        var runes = text.EnumerateRunes().ToArray();
        for (int kept = Math.Min(runes.Length / 2, (int)width); kept > 0 && Width(text, size) > width; kept--)
        {
            text = $"{string.Concat(runes[..kept])}…{string.Concat(runes[^kept..])}";
        }

        return text;
    }
}
