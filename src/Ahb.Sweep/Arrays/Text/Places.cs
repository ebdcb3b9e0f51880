namespace Ahb.Sweep;

/// <summary>Numbers of lines or columns, kept as ranges and told as "lines 2-5, 9".</summary>
internal sealed class Places(string noun)
{
    private const int MostShown = 6;

    private readonly List<(int From, int To)> _ranges = [];

    public int Count { get; private set; }

    public int Last => _ranges.Count > 0 ? _ranges[^1].To : 0;

    public static string Describe(string noun, IEnumerable<int> numbers)
    {
        var places = new Places(noun);
        foreach (int number in numbers)
        {
            places.Add(number, number);
        }

        return places.ToString();
    }

    /// <summary>Takes ranges in rising order.</summary>
    public void Add(int from, int to)
    {
        Count += to - from + 1;
        if (_ranges.Count > 0 && _ranges[^1].To == from - 1)
        {
            _ranges[^1] = (_ranges[^1].From, to);
        }
        else if (_ranges.Count > MostShown + 1)
        {
            _ranges[^1] = (from, to);
        }
        else
        {
            _ranges.Add((from, to));
        }
    }

    public override string ToString() => $"{noun}{(Count == 1 ? "" : "s")} " + string.Join(", ", _ranges.Select((range, at) =>
        at == MostShown && at < _ranges.Count - 1 ? "..." : range.From == range.To
            ? $"{range.From}" : $"{range.From}-{range.To}"));
}
