using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The choices that differ from one choice in one number alone, the nearest first.</summary>
internal sealed record GridLine(string Key, double Value, IReadOnlyList<Choice> Below, IReadOnlyList<Choice> Above)
{
    /// <summary>A line for each number in which the choice has a neighbour. What follows from that number moves along.</summary>
    public static IEnumerable<GridLine> Through(Choice choice, IEnumerable<Choice> choices, Naming naming) =>
        from other in choices
        let key = OnlyDifference(choice.Stated, other.Stated, naming)
        where key is not null
        orderby other.Stated.Number(key)
        group other by key into line
        let value = choice.Stated.Number(line.Key)
        select new GridLine(
            line.Key,
            value,
            [.. line.Where(other => other.Stated.Number(line.Key) < value).Reverse()],
            [.. line.Where(other => other.Stated.Number(line.Key) > value)]);

    private static string? OnlyDifference(Settings a, Settings b, Naming naming) => a.Entries.Count == b.Entries.Count
        && a.Entries.Where(entry => !entry.Value.Equals(b.Find(entry.Key)) && !naming.Follows(entry.Key, a.Family))
            .Take(2).ToList() is [var (key, value)]
        && value.HasNumber && b.Find(key) is { HasNumber: true }
            ? key
            : null;
}
