using System.Globalization;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The different values in a column, and which of them a user means by what they type.</summary>
internal sealed class ColumnValues(Column column, IEnumerable<object?> values)
{
    private const int MostListed = 30;

    private readonly object?[] _values = [.. values.Distinct()];

    private ShortValues Labels => field ??= new(_values.Select(NumberIn).OfType<double>().Select(number => (Value)number));

    /// <summary>Commas separate values, unless the whole text is one, as a label may be.</summary>
    public IEnumerable<object?> Meant(string typed) => Matches(typed) is [_, ..] whole ? whole
        : typed.Split(',', StringSplitOptions.TrimEntries).SelectMany(part => Matches(part) is [_, ..] found ? found
            : throw new BadInputException($"No row has {column.Name}={part}. The values of {column.Name} are: {Listed()}."));

    private static double? NumberOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : text.TrimStart('+').ToLowerInvariant() switch
        {
            "inf" or "∞" => double.PositiveInfinity,
            "-inf" or "-∞" => double.NegativeInfinity,
            _ => null,
        };

    // A setting that takes both words and numbers is a column of text.
    private double? NumberIn(object? value) => value switch
    {
        double number => number,
        long whole => whole,
        string text when column.Key is not (null or Keys.Label) => NumberOf(text),
        _ => null,
    };

    private object?[] Matches(string typed)
    {
        var comparison = column.Type == ColumnType.Flag ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        object?[] same = Array.FindAll(_values, value => PlainText.Of(value).Equals(typed, comparison));
        return same.Length > 0 || NumberOf(typed) is not { } wanted ? same
            : Array.FindAll(_values, value => NumberIn(value) is { } number && (number == wanted || Labels.Of(number) == wanted));
    }

    private string Listed() =>
        string.Join(", ", _values.OrderBy(NumberIn).Take(MostListed).Select(value => value switch
        {
            null => "(empty)",
            double number => Numbers.Exact(Labels.Of(number)),
            _ => PlainText.Of(value),
        }))
        + (_values.Length > MostListed ? $" and {Numbers.Count(_values.Length - MostListed)} more" : "");
}
