using Ahb.Figures;
using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>A figure as it was drawn, without a process.</summary>
internal sealed class Drawn
{
    public static readonly string[] Kinds = ["noise", "course", "heatmap", "tradeoff", "profile", "solutions"];

    /// <param name="analysis">The study.</param>
    /// <param name="command">What follows its name, such as "heatmap --x beta".</param>
    public Drawn(Analysis analysis, string command)
    {
        string[] words = command.Split(' ');
        IEnumerable<string> After(string option) => words.Where((_, at) => at > 0 && words[at - 1] == option);
        string? One(string option) => After(option).SingleOrDefault();
        var figure = new Figure(words[0], RowFilter.Parse(After("--where")), One("--x"), One("--y"), One("--value"));
        figure.Check("figure.pdf");
        Sheet = figure.SheetOf(analysis);
        Texts = FileFormats.ByExtension[".pdf"](Sheet, new MemoryStream());
    }

    public Sheet Sheet { get; }

    public List<DrawnText> Texts { get; }

    /// <summary>The plots, without the colour bars.</summary>
    public List<Panel> Panels => [.. Sheet.Blocks.OfType<Panel>().Where(panel => panel.Y is not null)];

    public List<string> Legend =>
        [.. Sheet.Blocks.OfType<Legend>().Single().Entries.Select(entry => entry.Text.Replace(Lettering.Glue, ' '))];

    public string Caption => Sheet.Blocks.OfType<Paragraph>().Single().Text.Replace(Lettering.Glue, ' ');

    public static List<Mark> Crosses(Panel panel) => panel.Marks.FindAll(mark => mark.Symbol.Corners == Symbol.Cross.Corners);

    /// <summary>All text is on the sheet, and none touches another.</summary>
    public static void AssertLegible(Sheet sheet, List<DrawnText> texts)
    {
        foreach (var (at, (text, box)) in texts.Index())
        {
            Assert.True(box is { Left: >= 0, Top: >= 0, Right: <= (float)Sheet.Width } && box.Bottom <= sheet.Height, text);
            Assert.Empty(texts.Skip(at + 1).Where(other => other.Box.IntersectsWith(box)).Select(other => (text, other.Text)));
        }
    }

    public void AssertLegible() => AssertLegible(Sheet, Texts);
}
