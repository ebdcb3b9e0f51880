namespace Ahb.Tests;

public sealed class TogetherTests
{
    private const string NoiseWithTau = """together = [["noise.relative", "stop.tau"]]""";

    private const string Levels = """
        name = "s"
        repetitions = 2
        TOP
        problem = { kind = "shaw", nodes = 32 }
        noise.relative = { from = 0.1, to = 0.001, count = 3, scale = "log" }
        stop.tau = [1.05, 1.05, 1.2]
        [[method]]
        kind = "ahb"
        beta = [0.5, 0.9, inf]
        mu0_fraction = [0.9, 0.9, 0.5]
        [[method]]
        kind = "landweber"

        """;

    private static string With(string top) => Levels.Replace("TOP", top);

    private static string[] Rows(Study study, params string[] keys) => [.. study.Cells
        .Select(cell => string.Join(' ', keys.Select(key => cell.Settings.Find(key)?.Display ?? "-"))).Distinct()];

    private static string Files(Sandbox sandbox, string top, string second = "1 0 0\n0 2 0\n0 0 3\n")
    {
        sandbox.Write("a.txt", "1 0\n0 2\n");
        sandbox.Write("b.txt", second);
        sandbox.Write("x.txt", "1\n2\n");
        sandbox.Write("y.txt", string.Concat(Enumerable.Repeat("3\n", second.Count(letter => letter == '\n'))));
        return sandbox.PathOf(sandbox.Write("s.toml", $$"""
            {{top}}
            problem = { kind = "matrix", file = ["a.txt", "b.txt"], truth = ["x.txt", "y.txt"] }
            noise.relative = 0.01
            method.kind = "ahb"
            """));
    }

    [Fact]
    public void Rows_keep_repeated_values_paired_and_the_ids_of_the_crossed_study()
    {
        var study = Read.Study(With(NoiseWithTau));

        Assert.Equal(["0.1 1.05", "0.01 1.05", "0.001 1.2"], Rows(study, Keys.RelativeNoise, Keys.Tau));
        Assert.Equal(3 * 7 * 2, study.JobCount);
        Assert.Subset(Read.Ids(With("")).ToHashSet(), study.Jobs.Select(job => job.Id).ToHashSet());
        Assert.Equal(study.Jobs.Select(job => job.Id), new Study(study.Definition.Clone()).Jobs.Select(job => job.Id));
    }

    [Theory]
    [InlineData("method.beta", "method.mu0_fraction", "0.5 0.9|0.9 0.9|inf 0.5|- -")]
    [InlineData("stop.tau", "method.beta", "1.05 0.5|1.05 -|1.05 0.9|1.2 inf|1.2 -")]
    public void A_methods_keys_go_with_each_other_and_with_shared_ones(string first, string second, string rows)
    {
        var study = Read.Study(With($"together = [['{first}', '{second}']]"));

        Assert.Equal(rows.Split('|'), Rows(study, first, second));
        Assert.Equal(study.JobCount, study.Jobs.DistinctBy(job => job.Id).Count());
        Assert.Equal(3, study.Grid.Situations.Count);
        Assert.Equal(study.CellCount, study.Grid.Choices.Count * 3);
    }

    [Theory]
    [InlineData("'problem.kind', 'problem.depth'", "kind = ['gravity', 'gravity', 'shaw', 'shaw'], depth = [1, 2, 1, 2]", "",
        "problem.kind problem.depth", "gravity 1|gravity 2|shaw -")]
    [InlineData("'problem.kind', 'regularizer.kind'", "kind = ['shaw', 'heat']", "kind = ['l1', 'nonnegative']",
        "problem.kind regularizer.kind", "shaw l1|heat nonnegative")]
    [InlineData("'regularizer.lower', 'regularizer.upper'", "kind = 'shaw'", "kind = 'box', lower = [0, 2], upper = [1, 3]",
        "regularizer.lower regularizer.upper", "0 1|2 3")]
    [InlineData("'regularizer.kind', 'regularizer.lower'", "kind = 'shaw'", "kind = ['tv', 'box'], lower = [0, 2]",
        "regularizer.kind regularizer.lower", "tv 0|box 2")]
    [InlineData("'problem.angles', 'problem.size'", "kind = 'tomography', size = [8, 12], angles = [[0, 90], [0, 60, 120]]", "",
        "problem.size problem.angles", "8 [0 90]|12 [0 60 120]")]
    public void Kinds_and_arrays_go_together(string group, string problem, string regularizer, string keys, string rows)
    {
        var study = Read.Study($$"""
            together = [[{{group}}]]
            problem = { {{problem}} }
            regularizer = { {{regularizer}} }
            noise.relative = 0.01
            method.kind = "ahb"
            """);

        Assert.Equal(rows.Split('|'), Rows(study, keys.Split(' ')));
        Assert.Equal(rows.Split('|').Length, study.JobCount);
    }

    [Theory]
    [InlineData("['noise.relative', 'stop.tau']", "together is a list of groups")]
    [InlineData("[['noise.relative']]", "at least two keys")]
    [InlineData("[['noise.relative', 'tau']]", "unknown key 'tau'. Write it with its table: \"stop.tau\"")]
    [InlineData("[['noise.relative', 'stop.tua']]", "Did you mean 'stop.tau'")]
    [InlineData("[['noise.absolute', 'stop.tau']]", "noise.absolute, which the study does not set")]
    [InlineData("[['noise.relative', 'problem.nodes']]", "problem.nodes, which has one value (line 4)")]
    [InlineData("[['noise.relative', 'repetitions']]", "It cannot have several")]
    [InlineData("[['noise.relative', 'stop.tau'], ['stop.tau', 'method.beta']]", "stop.tau twice")]
    [InlineData("[['seed', 'stop.tau']]\nseed = [1, 2]", "seed has 2 values (line 4), stop.tau has 3 values (line 7)")]
    [InlineData("[['seed', 'method.beta']]\nseed = [1, 1, 2]", "gets two values of it in one situation")]
    public void A_bad_group_is_refused_at_its_line(string groups, string message)
    {
        string fault = Read.Faults(With($"together = {groups}"));

        Assert.StartsWith("s.toml:3: ", fault);
        Assert.Contains(message, fault);
        Assert.DoesNotContain('\n', fault);
    }

    [Fact]
    public void Under_a_table_it_is_sent_to_the_top() =>
        Assert.Contains("Move it to the top of the file", Read.Faults(With("") + NoiseWithTau));

    [Fact]
    public void Only_the_pairs_are_checked_and_an_unpacked_study_keeps_them()
    {
        using var sandbox = new Sandbox();
        const string Line = """together = [["problem.file", "problem.truth"]]""";
        string crossed = Assert.Throws<BadInputException>(() => StudyReader.Load(Files(sandbox, ""), Catalog.BuiltIn)).Message;
        var loaded = StudyReader.Load(Files(sandbox, Line), Catalog.BuiltIn);
        string text = StudyText.WithInputs(loaded.Study, input => sandbox.PathOf(input.AsTyped));

        Assert.Contains(Line, crossed);
        Assert.Empty(loaded.Warnings);
        Assert.Equal(["a.txt x.txt", "b.txt y.txt"], Rows(loaded.Study, Keys.File, Keys.Truth));
        Assert.Equal(loaded.Study.Jobs.Select(job => job.Id), Read.Ids(text));
        Assert.Equal(["file=a.txt", "file=b.txt"], Made.ByRunning(loaded).Cells.Select(cell => cell.Scenario));
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("together = []", 0)]
    public void Crossed_lists_of_files_give_a_warning_with_the_line_to_add(string top, int warnings)
    {
        using var sandbox = new Sandbox();
        var loaded = StudyReader.Load(Files(sandbox, top, "3 0\n0 1\n"), Catalog.BuiltIn);

        Assert.Equal(4, loaded.Study.JobCount);
        Assert.Equal((warnings, warnings), (loaded.Warnings.Count, loaded.Study.Definition.Notices.Count));
        Assert.All(loaded.Warnings, warning =>
            Assert.Contains("""add together = [["problem.file", "problem.truth"]]""", warning));
    }

    [Theory]
    [InlineData("'stop.tau'", "tau")]
    [InlineData("'stop.tau', 'method.mu0_fraction'", "tau mu0_fraction")]
    public void What_is_tied_to_the_noise_belongs_to_the_situation(string keys, string columns)
    {
        var analysis = Made.Of(With($"together = [['noise.relative', {keys}]]"), job =>
            Made.Run(job.Settings.Find(Keys.Beta)?.Number == 0.9 ? 10 : 20, job.Settings.NoiseLevel));
        var pick = analysis.Recommendation.Recommended!;
        var json = Made.Recommendation(analysis)["recommended"]!.AsObject();

        Assert.Equal((3, 3, 0.9), (analysis.Study.Grid.Situations.Count, pick.Cells.Count, (double)json["beta"]!));
        Assert.DoesNotContain(columns.Split(' '), json.ContainsKey);
        Assert.Equal(
            pick.Cells.SelectMany(cell => analysis.Study.Cells.ElementAt(cell.Index).Jobs, (_, job) => job.Id),
            Read.Ids(new StudyText(analysis.Study).KeepOnly(pick.Choice).ToString()));
        Assert.Equal(analysis.Study.Grid.Choices.Count, analysis.Series.Count);
        Assert.All(analysis.Series.Values, series => Assert.Equal(1, series.ErrorRate!.Value, 9));
        Assert.Contains("tau goes with noise: 1.05 for 0.1, 1.05 for 0.01, 1.2 for 0.001.", Made.Text(analysis));
        Assert.Contains("as the study sets", Made.Text(analysis));
        Assert.DoesNotContain("at its default", Made.Text(analysis));
    }

    [Fact]
    public async Task The_reports_lists_move_to_a_row_that_exists()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("s.toml", With("together = [['problem.nodes', 'noise.relative', 'stop.tau']]")
            .Replace("nodes = 32", "nodes = [8, 16, 32]"));
        sandbox.Run("run", "s.toml");
        await using var browser = await Browser.OpenReportAsync(sandbox.PathOf("results/s/report.html"));

        string[] chosen = await browser.Page.EvaluateExpressionAsync<string[]>("""
            (() => {
              const lists = () => [...document.querySelectorAll('#history select')];
              const nodes = lists().find(list => list.name === 'nodes with τ');
              nodes.selectedIndex = 1;
              nodes.dispatchEvent(new Event('change'));
              return lists().map(list => list.selectedOptions[0].text);
            })()
            """);

        Assert.Superset(new HashSet<string> { "16", "0.01" }, chosen.ToHashSet());
    }

    [Fact]
    public void Figures_take_a_group_as_one_axis()
    {
        var analysis = Made.Of(
            With("together = [['noise.relative', 'stop.tau'], ['method.beta', 'method.mu0_fraction']]"),
            job => Made.Run(job.Settings.Find(Keys.Beta)?.Number == 0.5 ? 10 : 20));

        Assert.All(new Drawn(analysis, "heatmap --x beta --y noise").Panels, map => Assert.Equal(9, map.Tiles.Count));
        Assert.All(new Drawn(analysis, "noise").Panels, panel => Assert.Equal(4 * 3, panel.Marks.Count));
        Assert.Contains("Use --x noise", Assert.Throws<BadInputException>(() => new Drawn(analysis, "noise --x tau")).Message);
        Assert.Contains("with the lowest beta tried", Made.Text(analysis));
    }
}
