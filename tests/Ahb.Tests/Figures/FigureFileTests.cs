using System.Text.RegularExpressions;
using System.Xml.Linq;
using Ahb.Cluster.Seed;
using Ahb.Figures;
using Ahb.Reports;
using SkiaSharp;

namespace Ahb.Tests;

/// <summary>The files that ahb figure writes, as other programs read them.</summary>
public sealed class FigureFileTests(AwkwardStudy study) : IClassFixture<AwkwardStudy>
{
    private Sandbox Sandbox => study.Sandbox;

    [Fact]
    public void Every_kind_is_a_vector_pdf_of_a_columns_width_with_its_font_and_compiles_in_latex()
    {
        Assert.SkipUnless(
            Tools.Find("pdflatex") is not null && Tools.Find("pdffonts") is not null, "LaTeX or poppler is not installed.");
        foreach (string kind in Drawn.Kinds)
        {
            new Figure(kind, RowFilter.None).Write(study.Analysis, Sandbox.PathOf($"{kind}.pdf"), _ => { });

            Assert.Matches(@"Page size: +241 x", Output("pdfinfo", $"{kind}.pdf"));
            Assert.Matches(@"^\S*DejaVuSansCondensed .* yes +\w+ +yes ", Assert.Single(Listed("pdffonts", $"{kind}.pdf")));
            Assert.Empty(Listed("pdfimages", "-list", $"{kind}.pdf"));
            new Drawn(study.Analysis, kind).AssertLegible();
        }

        string figures = string.Concat(Drawn.Kinds.Select(kind => $@"\noindent\includegraphics{{{kind}.pdf}}\par "));
        Sandbox.Write(
            "paper.tex", $@"\documentclass{{article}}\usepackage{{graphicx}}\begin{{document}}{figures}\end{{document}}");
        Assert.DoesNotContain("Overfull", Output("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"));
        Assert.Equal(Drawn.Kinds.Length, Regex.Count(Output("pdftotext", "paper.pdf", "-"), "Held fixed:"));
    }

    [Theory]
    [InlineData("pdf")]
    [InlineData("svg")]
    [InlineData("png")]
    public void The_same_study_gives_the_same_bytes_by_its_name_or_its_file(string extension)
    {
        Sandbox.Run("figure", "s", "heatmap", "--out", $"a.{extension}");
        Sandbox.Run("figure", "s.toml", "heatmap", "--out", $"b.{extension.ToUpperInvariant()}");

        Assert.Equal(Bytes($"a.{extension}"), Bytes($"b.{extension.ToUpperInvariant()}"));
    }

    [Fact]
    public void An_svg_needs_no_font_and_keeps_labels_as_text()
    {
        var run = Sandbox.Run("figure", "s", "noise", "--out", "labels.svg");

        var svg = XElement.Load(Sandbox.PathOf("labels.svg"));
        string[] elements = [.. svg.Descendants().Select(element => element.Name.LocalName)];
        Assert.Empty(elements.Intersect(["text", "script", "image"]));
        Assert.Equal("241pt", svg.Attribute("width")!.Value);
        Assert.All(AwkwardStudy.Labels, label => Assert.Contains(label, svg.Elements().First().Value));
        Assert.Contains("lacks the characters 中,", run.Errors);
    }

    [Fact]
    public void A_label_on_an_axis_is_no_markup()
    {
        string text = Studies.Small("[0.1, 0.01]") + "label = 'x_{1}^{2}'\n[[method]]\nkind = 'cgls'";

        Assert.Contains("x_{1}^{2}", new Drawn(Made.Of(text, _ => Made.Run(5)), "heatmap").Texts.Select(line => line.Text));
    }

    [Fact]
    public void A_png_states_600_dots_per_inch_and_has_the_reports_colours()
    {
        new Figure("noise", RowFilter.None).Write(study.Analysis, Sandbox.PathOf("dots.png"), _ => { });

        using var image = SKBitmap.Decode(Bytes("dots.png"));
        Assert.Equal(241 * 600 / 72, image.Width);
        Assert.Subset(image.Pixels.ToHashSet(), Colours.ByFamily(study.Analysis).Values.Select(SKColor.Parse).ToHashSet());

        // The chunk as zlib's crc32 completes it, for 23,622 dots in a metre.
        Assert.Equal("000000097048597300005C4600005C460114944341", Convert.ToHexString(Bytes("dots.png")[33..54]));
    }

    [Fact]
    public void An_image_has_its_first_row_at_the_top()
    {
        var picture = new Picture { Rows = 2, Columns = 2, Values = { 0, 0.2, 0.6, 1 } };
        using var png = new MemoryStream();

        FileFormats.ByExtension[".png"](new([new ImageRow([new(picture, [])], 1, new("", 0, 1, false))]), png);

        using var image = SKBitmap.Decode(png.ToArray());
        (int X, int Y)[] byColumns = [(500, 500), (500, 1500), (1500, 500), (1500, 1500)];
        Assert.Equal([0, 51, 153, 255], byColumns.Select(at => (int)image.GetPixel(at.X, at.Y).Red));
    }

    [Theory]
    [InlineData("noise --out x.jpg", "End --out with one of .pdf, .svg, .png.")]
    [InlineData("noise", "--out")]
    [InlineData("noise --where colour=red --out x.pdf", "colour")]
    public void Bad_input_ends_with_2_and_writes_nothing(string arguments, string message)
    {
        Assert.Contains(message, Sandbox.Start(["figure", "s", .. arguments.Split(' ')]).EndsWith(2).Errors);
        Assert.Empty(Directory.GetFiles(Sandbox.Folder, "x.*"));
    }

    [Theory]
    [InlineData("methods", "course tradeoff profile solutions")]
    [InlineData("scan", "course tradeoff solutions")]
    [InlineData("measured", "course solutions")]
    [InlineData("pde", "course solutions")]
    [InlineData("failing", "course tradeoff solutions")]
    public void A_released_store_gives_the_figures_that_suit_it_and_refuses_the_others(string name, string suited)
    {
        using var sandbox = new Sandbox();
        File.Copy(Path.Combine(Sandbox.Repository, "tests/stores/format-1/ahb.db"), sandbox.PathOf("ahb.db"));
        var analysis = new Analysis(new JournalReader(Store.At(sandbox.PathOf("ahb.db"))).Read(name));

        var faults = Drawn.Kinds.ToLookup(kind => Record.Exception(() => new Drawn(analysis, kind).AssertLegible()));

        Assert.All(faults.Select(fault => fault.Key).OfType<Exception>(), fault => Assert.IsType<BadInputException>(fault));
        Assert.Equal(suited, string.Join(' ', faults[null]));
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(Sandbox.PathOf(name));

    private string Output(params string[] command) => Sandbox.StartProgram(command).Succeeds().Output;

    // Poppler's tables have two lines of heading.
    private string[] Listed(params string[] command) => Output(command).Split('\n', StringSplitOptions.RemoveEmptyEntries)[2..];
}
