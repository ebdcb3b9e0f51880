namespace Ahb.Sweep;

/// <summary>Helps with a word that is not one of the known ones.</summary>
public static class Spelling
{
    /// <summary>A remedy: the nearest known word if one is close, and otherwise all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        return Nearest(word, choices) is { } near ? $"Did you mean '{near}'?" : $"Use one of: {string.Join(", ", choices)}.";
    }

    /// <summary>The nearest known word, if one is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(choice => Distance(word, choice)) is { } nearest
            && Distance(word, nearest) <= Math.Max(1, Math.Max(word.Length, nearest.Length) / 3)
            ? nearest
            : null;

    // Edits between two words, where swapping neighbours is one edit and an abbreviation is one too.
    private static int Distance(string typed, string known)
    {
        string a = typed[..Math.Min(typed.Length, 64)].ToLowerInvariant();
        string b = known.ToLowerInvariant();
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        bool abbreviates = a.Length >= 3 && b.StartsWith(a, StringComparison.Ordinal);
        return abbreviates ? Math.Min(2, edits[a.Length, b.Length]) : edits[a.Length, b.Length];
    }
}
