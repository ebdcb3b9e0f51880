using System.Text;

namespace Ahb.Sweep;

/// <summary>What separates the cells of a text table. A space stands for any run of white space.</summary>
internal readonly record struct Delimiter(char Letter)
{
    private const int LinesSampled = 20;

    private static readonly Delimiter[] Candidates = [new(';'), new('\t'), new(','), new('|'), new(' ')];

    /// <summary>The one that splits most of the last lines into numbers, or failing that, splits them at all.</summary>
    public static Delimiter Detect(IReadOnlyList<string> lines)
    {
        string[] sample = [.. lines.Reverse().Where(line => line.Any(char.IsAsciiDigit)).Take(LinesSampled)];
        (int Numeric, bool Splits) Score(Delimiter candidate)
        {
            var rows = sample.Select(candidate.Split).Where(cells => cells.Length > 1).ToList();
            return (rows.Count(cells => cells.All(cell => cell == "" || IsNumber(cell))), 2 * rows.Count > sample.Length);
        }

        // A mark that splits every line wins over a later one, even if some of its columns are text.
        var scores = Candidates.Select(candidate => (Candidate: candidate, Score: Score(candidate))).ToList();
        return scores.Exists(one => one.Score.Numeric > 0) ? scores.MaxBy(one => one.Score.Numeric).Candidate
            : scores.FirstOrDefault(one => one.Score.Splits, scores[^1]).Candidate;
    }

    /// <summary>The trimmed cells of a line, without the quotes around any of them.</summary>
    public string[] Split(string line)
    {
        var options = StringSplitOptions.TrimEntries | (Letter == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0);
        return line.Contains('"')
            ? [.. SplitQuoted(line)]
            : Letter == ' ' ? line.Split([' ', '\t'], options) : line.Split(Letter, options);
    }

    private static bool IsNumber(string cell) =>
        !cell.Contains(' ') && (NumberText.Parse(cell, '.') ?? NumberText.Parse(cell, ',')) is not null;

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
