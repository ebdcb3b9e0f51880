using System.Globalization;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

internal enum CellKind : byte
{
    Empty,

    /// <summary>With either decimal mark. NaN, infinite and complex ones count, so that they are refused as such.</summary>
    Number,

    /// <summary>A sign for a missing value, such as NA, -- or Fortran's ******.</summary>
    Missing,

    /// <summary>Nearly a number, such as 1.5o, 10K or 12:30.</summary>
    Mistyped,
    Text,
}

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

    public static CellKind KindOf(string text) =>
        text == "" ? CellKind.Empty
        : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? CellKind.Number
        : char.IsAsciiLetter(text[0]) && text[0] is not ('i' or 'I' or 'n' or 'N') ? CellKind.Text
        : (Parse(text, '.') ?? Parse(text, ',')) is not null || IsComplex(text) ? CellKind.Number
        : Missing().IsMatch(text) ? CellKind.Missing
        : Mistyped().IsMatch(text) ? CellKind.Mistyped
        : CellKind.Text;

    /// <summary>Whether it is written as a whole number, with no point and no exponent.</summary>
    public static bool IsWhole(string text) =>
        text.AsSpan().TrimStart('-') is { Length: > 0 } digits && !digits.ContainsAnyExceptInRange('0', '9');

    public static bool StartsWithError(ReadOnlySpan<char> text) => text is [_, not ' ', ..] && SpreadsheetError().IsMatch(text);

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

    [GeneratedRegex(@"^#(N/A|NV\b|DIV/0!|VALUE!|WERT!|NUM!|ZAHL!|REF!|NAME\?|NULL!)")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^(n[/.]?a\.?|n\.d\.|<na>|null|none|[-–—]{1,2}|\?+|\.|\*{1,26}|-?nan\([a-z]*\)"
        + @"|-?1\.#[a-z]+0*|#(n/a|nv|name\?|[a-z/0]+!))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^\(?[-+]?[0-9.][-+0-9.eE ]*[ij]\)?$")]
    private static partial Regex ComplexNumber();

    [GeneratedRegex(@"^[<>≤≥~'$€£]?[-+]?[0-9](?>[0-9.,]*)\S?[0-9.,]*$")]
    private static partial Regex Mistyped();
}
