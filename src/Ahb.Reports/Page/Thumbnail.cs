using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A signal or an image at the resolution of a chart. Larger ones are averaged over blocks.</summary>
internal sealed class Thumbnail
{
    private const int LongestSignal = 2000;
    private const int LongestSide = 256;

    // A signal's difference from the truth is drawn too, so it needs more digits.
    private const double SignalSteps = 1e9;
    private const double ImageSteps = 500;

    private readonly int _rows;
    private readonly int _columns;
    private readonly int _block;
    private readonly double[] _values;

    private Thumbnail(Picture picture)
    {
        _block = picture.Columns == 1
            ? Blocks(picture.Rows, LongestSignal)
            : Blocks(Math.Max(picture.Rows, picture.Columns), LongestSide);
        (_rows, _columns) = (Blocks(picture.Rows, _block), Blocks(picture.Columns, _block));
        _values = new double[_rows * _columns];
        int[] counts = new int[_values.Length];
        for (int at = 0; at < picture.Values.Count; at++)
        {
            var (column, row) = Math.DivRem(at, picture.Rows);
            int target = (column / _block * _rows) + (row / _block);
            _values[target] += (picture.Values[at] - _values[target]) / ++counts[target];
        }
    }

    /// <summary>Roughly the room that it takes in a page.</summary>
    public int Bytes => _values.Length * (_columns == 1 ? 6 : 1);

    /// <summary>Null if there is nothing that can be drawn.</summary>
    public static Thumbnail? Of(Picture? picture) =>
        picture is not null && picture.Values.All(value => Math.Abs(value) < 1e300) ? new(picture) : null;

    /// <summary>Writes the values as whole steps from the smallest, which compress far better than decimals.</summary>
    public void Write(Utf8JsonWriter json)
    {
        double low = _values.Min(), step = (_values.Max() - low) / (_columns == 1 ? SignalSteps : ImageSteps);
        json.WriteNumber("rows", _rows);
        json.WriteNumber("columns", _columns);
        json.WriteNumber("block", _block);
        json.WriteNumber("low", low);
        json.WriteNumber("step", step);
        json.WriteStartArray("steps");
        foreach (double value in _values)
        {
            json.WriteNumberValue(step > 0 ? (int)Math.Round((value - low) / step) : 0);
        }

        json.WriteEndArray();
    }

    private static int Blocks(int length, int size) => (length + size - 1) / size;
}
