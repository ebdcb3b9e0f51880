using OxyPlot;

namespace Ahb.Figures;

/// <summary>Running text.</summary>
internal sealed class Paragraph(string text) : IBlock
{
    private const double Margin = 2;

    private readonly List<string> _lines = Lettering.Wrap(text, Sheet.Width - (2 * Margin));

    public string Text => text;

    public double Height(double left) => (_lines.Count * Lettering.LineHeight) + (2 * Margin);

    public void Draw(SkiaContext context, double top, double left)
    {
        foreach (var (at, line) in _lines.Index())
        {
            context.Write(line, Margin, top + Margin + ((at + 0.5) * Lettering.LineHeight), HorizontalAlignment.Left);
        }
    }
}
