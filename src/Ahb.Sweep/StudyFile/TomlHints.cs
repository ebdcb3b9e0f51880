using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>What to write in place of a line that is not TOML. Most such lines are habits from MATLAB or Python.</summary>
internal static class TomlHints
{
    private const string General = "Write each key once, as key = value, with text in straight quotes and numbers like 0.5.";

    private static readonly (string Pattern, string Remedy)[] Habits =
    [
        (@"^\s*\[\s*method\s*\]", "For several methods, start each with [[method]], in double brackets."),
        (@"=[^#']*""[^""]*\\[^""]", "In a path, write / in place of each backslash. In other text, write a backslash twice."),
        (@"^[^#""']*\u00a0", "The line has a no-break space, as text from a web page may. Type its spaces again."),
        ("^```", "Remove the lines of backticks around the study."),
        (@"(^|\s)(%|//)", "Start a comment with #."),
        (@"=.*(\d\s*:\s*[\d.]|linspace|logspace|range\()",
            "Write a range as { from = 0.1, to = 1, step = 0.1 }, or with count = 5 and perhaps scale = \"log\"."),
        (@"=.*\b(Inf|INF|Infinity|True|False)\b", "Write inf, true and false in small letters."),
        (@"=\s*\[.*\d[\s;]+\d", "Separate the values of a list by commas."),
        (@";\s*$", "Remove the semicolon."),
    ];

    public static string For(string line) =>
        Habits.Where(habit => Regex.IsMatch(line, habit.Pattern, RegexOptions.NonBacktracking))
            .Select(habit => habit.Remedy).FirstOrDefault(General);
}
