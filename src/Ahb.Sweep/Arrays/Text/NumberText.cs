using System.Globalization;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>Numbers as people, spreadsheets and Fortran write them.</summary>
internal static partial class NumberText
{
    /// <summary>Null if it is no number with this decimal mark. NaN and infinity count as numbers.</summary>
    public static double? Parse(string text, char decimalMark)
    {
        if (decimalMark == '.' && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain))
        {
            return plain;
        }

        char other = decimalMark == '.' ? ',' : '.';
        text = text.Replace('−', '-').Replace('–', '-');
        if (Grouped().Match(text) is { Success: true } grouped && grouped.Groups[1].Value[0] != decimalMark)
        {
            text = text.Replace(grouped.Groups[1].Value, "");
        }

        text = FortranExponent().Replace(text.ToLowerInvariant(), "e");
        return text.Contains(other) ? null
            : text.TrimStart('+', '-') is "inf" or "∞" ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
            : double.TryParse(text.Replace(decimalMark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
            : null;
    }

    /// <summary>Whether it stands for a value, if perhaps a missing, mistyped or complex one, and so is no heading.</summary>
    public static bool IsValue(string text) =>
        (Parse(text, '.') ?? Parse(text, ',')) is not null || IsMissing(text) || IsComplex(text) || Mistyped().IsMatch(text);

    public static bool IsMissing(string text) => Missing().IsMatch(text);

    public static bool IsComplex(string text) => ComplexNumber().IsMatch(text);

    /// <summary>Whether it could be a whole number with one mark between its thousands, such as 1,234 or 1.234.</summary>
    public static bool MayBeThousands(string text) => Thousands().IsMatch(text);

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,'’ \u00a0\u2009\u202f])[0-9]{3}(\1[0-9]{3})*([.,][0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    // Fortran writes D or Q for the exponent, and no letter at all before one of three digits.
    [GeneratedRegex(@"(?<=[0-9.])[dq](?=[-+]?[0-9])|(?<=\.[0-9]{1,40})(?=[-+][0-9]{3}$)")]
    private static partial Regex FortranExponent();

    [GeneratedRegex(@"^(n/?a|null|none|-|\?|#(n/a|div/0!|value!|num!|ref!|name\?|null!))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^\(?[-+]?[0-9.][-+0-9.eE ]*[ij]\)?$")]
    private static partial Regex ComplexNumber();

    [GeneratedRegex(@"^[-+]?[0-9](?>[0-9.,]*)\S?[0-9.,]*$")]
    private static partial Regex Mistyped();
}
