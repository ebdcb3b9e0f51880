using System.Globalization;

namespace Ahb.Sweep;

/// <summary>An image's size as [rows, columns], which is one value and is kept as the text "ROWSxCOLUMNS".</summary>
internal sealed record ShapeRule : ValueRule
{
    public override string Accepted => "[rows, columns]";

    public static string Format(int rows, int columns) => $"{rows}x{columns}";

    public static (int Rows, int Columns) Parse(string text)
    {
        int[] sides = Array.ConvertAll(text.Split('x'), side => int.Parse(side, CultureInfo.InvariantCulture));
        return (sides[0], sides[1]);
    }

    public override bool TakesWhole(TomlNode node) => node.List?.TrueForAll(item => item.Content is double) == true;

    public override Value Read(string name, TomlNode node) =>
        node.List?.ConvertAll(side => (int)NumberRule.Whole(1).Read($"A side of {name}", side).Number) switch
        {
            [var length] => Format(length, 1),
            [1, var length] => Format(length, 1),
            [var rows, var columns] => Format(rows, columns),
            _ => throw Refuse(name, node, "Write the image's rows and columns, such as [64, 48]."),
        };
}
