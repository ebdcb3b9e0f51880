using OxyPlot;

namespace Ahb.Figures;

/// <summary>What a line, a symbol or both together stand for.</summary>
internal sealed record LegendEntry(string Text, Pen? Line = null, Symbol? Symbol = null);

/// <summary>The entries in rows of their own, outside every plot.</summary>
internal sealed class Legend : IBlock
{
    private const double Margin = 2;
    private const double Gap = 8;
    private const double RowHeight = 10;

    private readonly List<(LegendEntry Entry, double X, int Row, List<string> Lines)> _placed = [];
    private readonly int _rows;

    public Legend(IEnumerable<LegendEntry?> entries)
    {
        double x = double.PositiveInfinity;
        foreach (var entry in entries.OfType<LegendEntry>())
        {
            var lines = Lettering.Wrap(entry.Text, Sheet.Width - (2 * Margin) - KeyRoom(entry));
            double width = lines.Count == 1 ? KeyRoom(entry) + Lettering.Width(lines[0]) : Sheet.Width;
            if (x + width > Sheet.Width - Margin)
            {
                (x, _rows) = (Margin, _rows + 1);
            }

            _placed.Add((entry, x, _rows - 1, lines));
            (x, _rows) = (x + width + Gap, _rows + Math.Max(0, lines.Count - 1));
        }
    }

    public IEnumerable<LegendEntry> Entries => _placed.Select(place => place.Entry);

    public double Height(double left) => (_rows * RowHeight) + Margin;

    public void Draw(SkiaContext context, double top, double left)
    {
        foreach (var (entry, x, row, lines) in _placed)
        {
            double y = top + 1 + ((row + 0.5) * RowHeight);
            if (entry.Line is { } pen)
            {
                context.DrawLine(
                    [new(x, y), new(x + KeyWidth(entry), y)], pen.Colour, pen.Thickness, default, pen.Dashes, default);
            }

            entry.Symbol?.Draw(context, new(x + (KeyWidth(entry) / 2), y));
            foreach (var (at, line) in lines.Index())
            {
                context.Write(line, x + KeyRoom(entry), y + (at * RowHeight), HorizontalAlignment.Left);
            }
        }
    }

    private static double KeyWidth(LegendEntry entry) => entry.Line is null ? 9 : 24;

    private static double KeyRoom(LegendEntry entry) => KeyWidth(entry) + 3;
}
