namespace Ahb.Sweep;

public sealed partial class Picture
{
    internal static Picture Of(double[] values, int rows) =>
        new() { Rows = rows, Columns = values.Length / rows, Values = { values } };
}
