using System.Text;
using System.Text.RegularExpressions;

namespace Ahb.Reports;

/// <summary>Any text as LaTeX that prints it, and that pdfLaTeX compiles without a package.</summary>
internal static partial class LatexText
{
    private const string Accented =
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž–—‘’“”°";
    private const string MathLetters = "αβγδεζηθικλμµνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ∞×≤≥≈±·→−";

    private static readonly string[] MathCommands =
        ("alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi "
        + "pi rho sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega infty times le ge "
        + "approx pm cdot to mathord{-}").Split(' ');

    public static string Escape(string text) =>
        string.Concat(text.EnumerateRunes().Select(Escape)).Replace("$_m$$_a$$_x$", @"$_{\max}$").Replace("--", "-{}-{}");

    /// <summary>One of our own figures, with powers of ten as a paper prints them.</summary>
    public static string Figure(string text) => text == "-" ? "--"
        : Power().Replace(Escape(text.Replace("inf", "∞")), power =>
            $"${(power.Groups[1].Value == "1" ? "" : power.Groups[1].Value + @"\cdot")}"
            + $"10^{{{power.Groups[2]}{power.Groups[3]}}}$");

    private static string Escape(Rune letter) => letter.Value switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",

        // After a line's end, these would be taken for its options.
        '[' or '*' => $"{{{letter}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '†' => @"\dag{}",
        '`' => @"\textasciigrave{}",
        '"' => @"\texttt{\char34}",
        >= '₀' and <= '₉' => $"$_{letter.Value - '₀'}$",
        'ₐ' => "$_a$",
        'ₓ' => "$_x$",
        'ₘ' => "$_m$",
        'ₙ' => "$_n$",
        < ' ' or '\u00a0' => " ",
        < 127 => letter.ToString(),
        _ when Accented.Contains(letter.ToString()) => letter.ToString(),
        _ when MathLetters.IndexOf(letter.ToString(), StringComparison.Ordinal) is >= 0 and var at => $@"$\{MathCommands[at]}$",
        _ => $"(U+{letter.Value:X4})",
    };

    [GeneratedRegex(@"([\d.]+)e\+?(-?)0*(\d+)")]
    private static partial Regex Power();
}
