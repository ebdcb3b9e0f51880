using System.Globalization;
using Ahb.Reports;
using ParquetSharp;

namespace Ahb.Tests;

public sealed class ExportTests(AwkwardStudy study) : IClassFixture<AwkwardStudy>
{
    private const string LoadInPandas = """
        import json, math, sys, pandas
        def refuse(constant): raise ValueError(constant)
        for csv, text in zip(sys.argv[1::2], sys.argv[2::2]):
            strict = json.load(open(text), parse_constant=refuse)
            a, b = pandas.read_csv(csv, float_precision="round_trip"), pandas.read_json(text, precise_float=True)
            assert len(a) == len(b) == len(strict) and list(a) == list(b) == list(strict[0])
            for frame in a, b:
                assert frame.beta.dtype == float and frame.beta.max() == math.inf and frame.beta.isna().any()
            assert a.mu0.equals(b.mu0)
            print(*sorted(set(b.label)), sep="\n")
        """;

    [Fact]
    public void Csv_and_json_load_in_pandas_with_infinity_and_gaps()
    {
        Assert.SkipUnless(Tools.HasPandas, "pandas is not installed.");
        string[] files = [.. AwkwardStudy.TablesOfSettings
            .SelectMany(table => new[] { study.Export(table, "csv"), study.Export(table, "json") })];

        string printed = Child.Run([Tools.Python, "-X", "utf8", "-c", LoadInPandas, .. files]);

        Assert.Equal(AwkwardStudy.Labels.Order(StringComparer.Ordinal), printed.TrimEnd().Split('\n').Distinct());
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("summary")]
    [InlineData("history")]
    public void Parquet_holds_what_the_csv_does_when_arrow_reads_it(string table)
    {
        var rows = Row.Parse(Made.Export(study.Analysis, table, "csv"));
        using var file = new ParquetFileReader(study.Export(table, "parquet"));
        using var group = file.RowGroup(0);
        T[] Read<T>(string name) =>
            group.Column(file.FileMetaData.Schema.ColumnIndex(name)).LogicalReader<T>().ReadAll(rows.Count);

        Assert.Equal(rows.Count, file.FileMetaData.NumRows);
        Assert.Equal(rows.Select(row => row["beta"] == "" ? (double?)null : row.Number("beta")), Read<double?>("beta"));
        Assert.Equal(rows.Select(row => (long?)row.Number("nodes")), Read<long?>("nodes"));
        Assert.Equal(rows.Select(row => (bool?)bool.Parse(row["above_limit"])), Read<bool?>("above_limit"));
        Assert.Equal(AwkwardStudy.Labels, Read<string>("label").Distinct());
    }

    [Fact]
    public void Latex_compiles_and_prints_the_labels()
    {
        Assert.SkipUnless(
            Tools.Find("pdflatex") is not null && Tools.Find("pdftotext") is not null, "LaTeX or poppler is not installed.");
        string inputs = string.Concat(Export.Tables.Select(table => $@"\input{{{study.Export(table, "tex")}}}"));
        study.Sandbox.Write(
            "paper.tex", $@"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{inputs}\end{{document}}");

        var latex = study.Sandbox.StartProgram("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex").Succeeds();

        Assert.DoesNotContain(@"Overfull \hbox", latex.Output);
        string text = study.Sandbox.StartProgram("pdftotext", "-layout", "paper.pdf", "-").Succeeds().Output;
        Assert.All(["=1+1", "<script>alert(1)</script>", "b & 5%", "{{data}} (U+4E2D)"], label => Assert.Contains(label, text));
    }

    [Fact]
    public void Every_table_explains_its_dagger() => Assert.All(Export.Tables, table =>
        Assert.Matches(@"(?s) † \|.*† marks a step past the theory's limit", Made.Export(study.Analysis, table, "markdown")));

    [Fact]
    public void Markdown_escapes_markup_and_keeps_its_columns()
    {
        string text = Made.Export(study.Analysis, "summary", "markdown");

        Assert.Contains(@"| a\_b &amp; 5% |", text);
        Assert.Contains("&lt;script&gt;", text);
        var rows = text.Split('\n').Where(line => line.StartsWith('|'));
        Assert.Single(rows.DistinctBy(line => line.Replace(@"\|", "").Count('|')));
    }

    [Fact]
    public void A_label_is_no_formula_in_a_spreadsheet() => Assert.Equal("'=1+1", Made.Summary(study.Analysis)[0]["label"]);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_bytes_do_not_depend_on_the_culture(string culture)
    {
        Assert.Equal(",", new CultureInfo(culture).NumberFormat.NumberDecimalSeparator);

        Assert.Equal(Everything(CultureInfo.InvariantCulture), Everything(new(culture)));
    }

    private byte[] Everything(CultureInfo culture)
    {
        var (before, analysis) = (CultureInfo.CurrentCulture, new Analysis(study.Analysis.Results));
        using var stream = new MemoryStream();
        CultureInfo.CurrentCulture = culture;
        foreach (var (table, format) in Export.Tables.SelectMany(_ => Export.Formats, (table, format) => (table, format)))
        {
            using var file = new MemoryStream();
            Export.Write(analysis, table, format, file);
            stream.Write(file.ToArray());
        }

        ReportPage.Write(analysis, stream);
        CultureInfo.CurrentCulture = before;
        return stream.ToArray();
    }
}
