namespace Ahb.Sweep;

/// <summary>How one array file of a study was read, as labelled lines.</summary>
public sealed class FileReading
{
    private const int ValuesShown = 4;

    private readonly NumericArray _array;
    private readonly ReadingLog _log;

    internal FileReading(string reference, NumericArray array, ReadingLog log) => (Title, _array, _log) = (reference, array, log);

    /// <summary>The file as the study names it.</summary>
    public string Title { get; }

    public IReadOnlyList<(string Label, string Text)> Lines =>
    [
        ("shape", _array.Shape + (_array.Sparse is { } sparse ? $", {Numbers.Count(sparse.Values.Length, "non-zero")}" : "")),
        .. _log.Parts,
        .. _array.Rows == 1 || _array.Columns == 1
            ? [("values", Ends((int)_array.Length, at => _array.Rows == 1 ? _array[0, at] : _array[at, 0]))]
            : new[] { ("first row", Row(0)), ("last row", Row(_array.Rows - 1)) },
    ];

    private static string Ends(int count, Func<int, double> valueAt)
    {
        string Join(int from, int length) =>
            string.Join(", ", Enumerable.Range(from, length).Select(valueAt).Select(Numbers.Exact));
        return count <= 2 * ValuesShown
            ? Join(0, count) : $"{Join(0, ValuesShown)}, ..., {Join(count - ValuesShown, ValuesShown)}";
    }

    private string Row(int row) => Ends(_array.Columns, column => _array[row, column]);
}
