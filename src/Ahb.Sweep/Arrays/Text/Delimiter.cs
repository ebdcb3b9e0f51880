using System.Text;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>What separates the cells of a text table. A space stands for any run of white space.</summary>
internal readonly partial record struct Delimiter(char Letter)
{
    private const int LettersSampled = 300;

    /// <summary>An earlier one wins if two suit a line.</summary>
    public static IReadOnlyList<Delimiter> All { get; } = [new(';'), new('\t'), new(','), new('|'), new(' ')];

    public bool IsSpace => Letter == ' ';

    public string Name =>
        Letter switch { ';' => "semicolons", '\t' => "tabs", ',' => "commas", ' ' => "spaces", _ => $"'{Letter}'" };

    /// <summary>The one that a first line such as "sep=;" names.</summary>
    public static Delimiter? Stated(TextLine? line) =>
        line is not null && IsHint(line) ? new(Hint().Match(line.Beginning).Groups[1].Value[0]) : null;

    public static bool IsHint(TextLine line) =>
        line.Beginning.Contains("sep=", StringComparison.OrdinalIgnoreCase) && Hint().IsMatch(line.Beginning);

    /// <summary>Each line votes for the first that sets its numbers apart, and a line of nothing else counts most.</summary>
    public static Delimiter Detect(IReadOnlyList<TextLine> lines)
    {
        int[] votes = new int[All.Count];
        bool needsSpaces = false;
        foreach (string line in lines.Select(line => line.Beginning))
        {
            for (int at = 0; at < All.Count; at++)
            {
                if (All[at].Vote(line) is > 0 and var vote)
                {
                    votes[at] += vote;
                    needsSpaces |= All[at].IsSpace && vote > 1 && line.Contains('\t');
                    break;
                }
            }
        }

        var best = votes.Max() > 0 ? All[Array.IndexOf(votes, votes.Max())] : All[^1];
        return best.Letter == '\t' && needsSpaces ? All[^1] : best;
    }

    /// <summary>The trimmed cells of a line, without the quotes around any of them.</summary>
    public string[] Split(string line)
    {
        var options = StringSplitOptions.TrimEntries | (Letter == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0);
        line = IsSpace && line.Contains('-') ? FullField().Replace(line, "$0 ") : line;
        return line.Contains('"')
            ? [.. SplitQuoted(line)]
            : Letter == ' ' ? line.Split([' ', '\t'], options) : line.Split(Letter, options);
    }

    [GeneratedRegex("""^"?sep=([\t -~])"?[\s,;]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Hint();

    // A negative number that fills its field in Fortran touches the one before it.
    [GeneratedRegex(@"[EeDd][-+][0-9]{2,3}(?=-[0-9]?\.[0-9]+[EeDd][-+][0-9])")]
    private static partial Regex FullField();

    private int Vote(string line)
    {
        if (!IsSpace && !line.Contains(Letter))
        {
            return 0;
        }

        string[] cells = line.Length > LettersSampled && Split(line[..LettersSampled]) is { Length: > 4 } first
            ? first[..^1] : Split(line);
        int numbers = cells.Count(IsNumber);
        return cells.Length < 2 || numbers == 0 ? 0
            : numbers + cells.Count(cell => cell == "") == cells.Length ? 32
            : IsSpace ? 1
            : !line.Contains('"') && cells.Any(IsSeveralNumbers) ? 0
            : 4;
    }

    // Only between semicolons is 1 234 taken for one number.
    private bool IsNumber(string cell) =>
        NumberText.KindOf(cell) == CellKind.Number && !cell.EndsWith(',') && (Letter == ';' || !cell.Contains(' '));

    private bool IsSeveralNumbers(string cell) => !IsNumber(cell) && cell.AsSpan().ContainsAny(" \t,")
        && cell.Split(' ', '\t', ',').All(part => NumberText.KindOf(part) is CellKind.Number or CellKind.Empty);

    private IEnumerable<string> SplitQuoted(string line)
    {
        var (cell, quoted) = (new StringBuilder(), false);
        for (int at = 0; at <= line.Length; at++)
        {
            if (at == line.Length || (!quoted && (line[at] == Letter || (Letter == ' ' && line[at] == '\t'))))
            {
                if (cell.Length > 0 || Letter != ' ')
                {
                    yield return cell.ToString().Trim();
                }

                cell.Clear();
            }
            else if (line[at] == '"' && !(quoted && line.AsSpan(at).StartsWith("\"\"")))
            {
                quoted = !quoted;
            }
            else
            {
                cell.Append(line[line[at] == '"' ? ++at : at]);
            }
        }
    }
}
