using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>ahb export with --where and --columns.</summary>
public sealed class SelectionTests(AwkwardStudy study) : IClassFixture<AwkwardStudy>
{
    [Theory]
    [InlineData("runs")]
    [InlineData("summary")]
    [InlineData("history")]
    [InlineData("best")]
    public void A_selection_is_those_rows_and_columns_of_the_whole_table(string table)
    {
        var wanted = Row.Parse(Made.Export(study.Analysis, table, "csv"))
            .Where(row => row["noise"] == "0.01" && row["method"] is "ahb" or "nesterov")
            .Select(row => $"{row["job"]},{row["beta"]},{row["method"]}\n").ToList();

        var export = Export(
            "--table", table, "--where", "noise=1e-2", "--where", "method=ahb,nesterov", "--columns", "job,beta,method");

        Assert.NotEmpty(wanted);
        Assert.Equal("job,beta,method\n" + string.Concat(wanted), export.Succeeds().Output);
    }

    [Fact]
    public void Every_format_of_every_table_takes_a_selection()
    {
        var selection = new Selection(RowFilter.Parse(["noise=0.001", "method=nesterov"]), ["noise", "tau"]);
        foreach (string table in AwkwardStudy.TablesOfSettings)
        {
            byte[] Bytes(string format)
            {
                using var stream = new MemoryStream();
                Reports.Export.Prepare(study.Analysis, table, format, selection)(stream);
                return stream.ToArray();
            }

            string[] Lines(string format) => System.Text.Encoding.UTF8.GetString(Bytes(format)).Split('\n');
            int rows = Lines("csv").Count(line => line == "0.001,1.01");
            using var parquet = new ParquetSharp.ParquetFileReader(new MemoryStream(Bytes("parquet")));

            Assert.True(rows > 0);
            Assert.Equal(rows + 2, Lines("csv").Length);
            Assert.Equal(
                rows, Lines("json").Count(line => line.StartsWith("""{"noise":0.001,"tau":1.01}""", StringComparison.Ordinal)));
            Assert.Equal(rows, Lines("markdown").Count(line => line == "| 0.001 | 1.01 |"));
            Assert.Equal(rows, Lines("latex").Count(line => line.EndsWith(@" & 1.01 \\", StringComparison.Ordinal)));
            Assert.Equal((rows, 2), (parquet.FileMetaData.NumRows, parquet.FileMetaData.NumColumns));
        }
    }

    [Fact]
    public void The_table_of_problems_takes_a_selection_and_keeps_a_label_in_its_header_as_text()
    {
        using var stream = new MemoryStream();
        var selection = new Selection(RowFilter.Parse(["noise=0.001"]), ["noise", "=1+1"]);

        Reports.Export.Prepare(study.Analysis, "problems", "csv", selection)(stream);

        var rows = Row.Parse(System.Text.Encoding.UTF8.GetString(stream.ToArray()));
        Assert.Equal(["noise", "'=1+1"], rows[0].Keys);
        Assert.All(rows, row => Assert.Equal("0.001", row["noise"]));
    }

    [Fact]
    public void A_table_for_people_mixes_its_own_columns_with_exact_ones_and_explains_only_those_shown()
    {
        string text = Export("--format", "markdown", "--where", "beta=inf", "--columns", "mu0,iterations,work").Succeeds().Output;

        Assert.StartsWith("| mu0 | iterations | work |", text);
        Assert.Matches(@"\n\| 0\.01 \| \d+ \[\d+, \d+\] \| \d+ \|", text);
        Assert.DoesNotContain("Speed-up", text);
        Assert.DoesNotContain("†", text);
    }

    [Theory]
    [InlineData("--where noise=0.5", "The values of noise are: 0.001, 0.01, 0.1.")]
    [InlineData("--where nose=0.1", "Did you mean 'noise'? The columns are: job, problem,")]
    [InlineData("--where noise", "Write COLUMN=VALUE")]
    [InlineData("--where method=nesterov --where beta=0.9", "though each occurs on its own")]
    [InlineData("--columns method,iteratons", "Did you mean 'iterations'?")]
    [InlineData("--columns beta,beta", "'beta' twice")]
    [InlineData("--columns beta,", "an empty name")]
    public void A_bad_selection_is_refused_and_leaves_the_file(string options, string message)
    {
        string file = study.Sandbox.Write("kept.csv", "mine");

        Assert.Contains(message, Export([.. options.Split(' '), "--out", file]).EndsWith(2).Errors);
        Assert.Equal("mine", File.ReadAllText(study.Sandbox.PathOf(file)));
    }

    [Theory]
    [InlineData(@"\input{t}")]
    [InlineData(@"\begin{table}\centering\caption{Mine}\input{t}\end{table}")]
    [InlineData(@"\twocolumn\begin{table*}\input{t}\caption{Mine}\end{table*}")]
    public void A_long_latex_table_goes_on_over_pages_with_its_header(string body)
    {
        Assert.SkipUnless(
            Tools.Find("pdflatex") is not null && Tools.Find("pdftotext") is not null, "LaTeX or poppler is not installed.");
        using var sandbox = new Sandbox();
        string levels = "{ from = 0.01, to = 0.189, step = 0.001 }";
        sandbox.Run("run", sandbox.Write("s.toml", Studies.Small(levels, method: "\"cgls\"")));
        sandbox.Run("export", "s", "--out", "t.tex");
        sandbox.Write(
            "p.tex", $@"\documentclass[12pt]{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}");

        var latex = sandbox.StartProgram("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "p.tex").Succeeds();

        Assert.DoesNotMatch("Overfull|too large", latex.Output);
        string[] pages = sandbox.StartProgram("pdftotext", "-layout", "p.pdf", "-").Succeeds().Output.Split('\f');
        Assert.Equal(180, pages.Sum(page => System.Text.RegularExpressions.Regex.Count(page, "cgls +1/1")));
        Assert.All(pages.Where(page => page.Contains("cgls")), page => Assert.Matches("noise +method +converged", page));
    }

    private Child Export(params string[] options) => study.Sandbox.Start(["export", "s.toml", .. options]);
}
