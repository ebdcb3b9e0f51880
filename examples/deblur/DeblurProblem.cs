using Ahb.Solvers;

namespace Deblur;

/// <summary>Recovers an image from a blurred one. A study's truth or data set the size; without them it is a test card.</summary>
public sealed class DeblurProblem : IProblemPlugin
{
    private const int CardRows = 72;
    private const int CardColumns = 96;

    public string Kind => "deblur";

    public IReadOnlyList<Setting> Settings => [Setting.Number("width", 2, least: 0.1, most: 100)];

    public Problem Create(ISettingValues values)
    {
        var image = values.Array("truth") ?? values.Array("data");
        var blur = new GaussianBlur(image?.RowCount ?? CardRows, image?.ColumnCount ?? CardColumns, values.Number("width"));
        return new(blur) { Truth = image is null ? TestCard() : null };
    }

    // A letter F and a disc. Images are stacked column by column.
    private static double[] TestCard() => [.. Enumerable.Range(0, CardRows * CardColumns).Select(pixel =>
        (Row: pixel % CardRows, Column: pixel / CardRows) switch
        {
            ( >= 12 and < 60, >= 12 and < 20) or ( >= 12 and < 20, >= 12 and < 44) or ( >= 32 and < 39, >= 12 and < 36) => 1,
            var (row, column) when double.Hypot(row - 44, column - 68) < 15 => 0.6,
            _ => 0,
        })];
}
