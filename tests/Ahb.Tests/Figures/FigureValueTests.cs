using Ahb.Figures;
using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>What figures show, held against the tables.</summary>
public sealed class FigureValueTests
{
    // With mu0 = 50 Landweber diverges, and with a low cap AHB reaches max_iterations at the lowest noise.
    private static readonly string Text = Studies.Small(
        "[0.1, 0.01, 0.001]", "repetitions = 5", "[stop]\ntau = [1.05, 1.5]\nmax_iterations = 2000") + """
        beta = [0.5, 0.9, inf]
        mu0_fraction = [0.5, 0.9, 5]
        [[method]]
        kind = "landweber"
        mu0 = [1, 50]
        """;

    private static readonly Analysis Swept = Stored(Text);
    private static readonly List<Row> Summary = Made.Summary(Swept);
    private static readonly System.Text.Json.Nodes.JsonNode Pick = Made.Recommendation(Swept)["recommended"]!;

    [Fact]
    public void A_noise_figure_shows_the_summarys_medians_and_quartiles_at_the_recommended_choice()
    {
        var figure = new Drawn(Swept, "noise");

        var rows = Summary.FindAll(row => IsPicked(row, "tau", "beta", "mu0_fraction"));
        Assert.Equal(3, rows.Count);
        Assert.Equal(Pairs(rows, "noise", "work_median"), Points(figure.Panels[0], 0));
        Assert.Equal(Pairs(rows, "noise", "relative_error_median"), Points(figure.Panels[1], 0));
        Assert.Equal(
            rows.SelectMany(row => new[] { row.Number("relative_error_q1"), row.Number("relative_error_q3") }),
            figure.Panels[1].Lines[1..4].SelectMany(bar => bar.Points, (_, point) => point.Y));
        Assert.Matches(@"^ahb \(β=∞, μ₀/μₘₐₓ=0\.\d\), recommended$", figure.Legend[0]);
        Assert.Equal("landweber (μ₀=1)", figure.Legend[1]);
        Assert.Contains("Held fixed: τ=1.05, problem=fredholm", figure.Caption);
    }

    [Fact]
    public void Several_values_in_where_are_compared_and_one_is_held()
    {
        var figure = new Drawn(Swept, "noise --value iterations --where beta=0.9,inf --where tau=1.5 --where mu0_fraction=0.5");

        Assert.Equal(["ahb (β=0.9, μ₀/μₘₐₓ=0.5)", "ahb (β=∞, μ₀/μₘₐₓ=0.5)"], figure.Legend);
        Assert.Equal(
            Pairs(Summary.Where(row => (row["beta"], row["tau"], row["mu0_fraction"]) == ("0.9", "1.5", "0.5")), "noise",
                "iterations_median"),
            Points(figure.Panels.Single(), 0));
        Assert.Contains("Held fixed: τ=1.5", figure.Caption);
    }

    [Fact]
    public void What_where_leaves_open_stays_at_the_recommended_choice() => Assert.Contains(
        $"Held fixed: method=ahb, β=0.9, μ₀/μₘₐₓ={Pick["mu0_fraction"]},",
        new Drawn(Swept, "heatmap --x noise --y tau --where beta=0.9").Caption);

    [Theory]
    [InlineData("work_median")]
    [InlineData("error_median")]
    [InlineData("converged_share")]
    [InlineData("speedup_iterations")]
    public void A_heat_map_has_each_value_on_its_tile_and_a_cross_wherever_a_run_did_not_converge(string column)
    {
        var figure = new Drawn(Swept, $"heatmap --x mu0_fraction --y beta --value {column}");

        var map = figure.Panels.Single();
        var rows = Summary.FindAll(row => row["method"] == "ahb" && row["noise"] == "0.001" && IsPicked(row, "tau"));
        (double, double) Place(Row row) =>
            (map.X.Names!.ToList().IndexOf(row["mu0_fraction"]), map.Y!.Names!.ToList().IndexOf(row["beta"].Replace("inf", "∞")));
        Assert.Equal(
            rows.Select(row => (Place(row), row[column] == "" ? double.NaN : row.Number(column))).Order(),
            map.Tiles.Select(tile => ((tile.MinimumX + 0.5, tile.MinimumY + 0.5), (double)tile.Tag)).Order());
        Assert.NotEmpty(Drawn.Crosses(map));
        Assert.Equal(
            rows.Where(row => row["converged"] != "5").Select(Place).Order(),
            Drawn.Crosses(map).Select(at => (at.X, at.Y)).Order());
        Assert.Contains("Held fixed: method=ahb, τ=1.05, noise=0.001", figure.Caption);
    }

    [Fact]
    public void A_tile_whose_choice_fails_outside_the_map_has_a_corner()
    {
        var figure = new Drawn(Swept, "heatmap --x mu0_fraction --y beta --value work --where noise=0.1");

        var map = figure.Panels.Single();
        var failing = Summary.FindAll(row => row["method"] == "ahb" && IsPicked(row, "tau") && row["converged"] != "5");
        Assert.Contains("did not converge in another situation", figure.Legend);
        Assert.Equal(
            failing.Select(row => (row["mu0_fraction"], row["beta"])).Distinct().Order(),
            map.Marks.Select(corner => (map.X.Names![(int)corner.X], map.Y!.Names![(int)corner.Y])).Order());
    }

    [Fact]
    public void Settings_that_are_not_crossed_make_no_map()
    {
        string text =
            Studies.Small(tables: "[regularizer]\nkind = ['quadratic', 'l1']\nkappa = [1, 2]", method: "['ahb', 'landweber']");

        var map = new Drawn(Made.Of(text, _ => Made.Run(5)), "heatmap").Panels[0];

        Assert.Equal(["landweber", "ahb", "1", "2"], [.. map.Y!.Names!, .. map.X.Names!]);
    }

    [Fact]
    public void A_heat_map_gets_lighter_in_grey_as_its_values_rise()
    {
        var bar = new Drawn(Swept, "heatmap").Sheet.Blocks.OfType<Panel>().First();

        double[] greys = [.. bar.Tiles.Select(step => (0.299 * step.Fill.R) + (0.587 * step.Fill.G) + (0.114 * step.Fill.B))];
        Assert.Equal(greys.Distinct().Order(), greys);
        Assert.True(greys[^1] - greys[0] > 150);
    }

    [Fact]
    public void A_tradeoff_has_the_choices_that_always_converged_and_counts_the_others()
    {
        var figure = new Drawn(Swept, "tradeoff --where noise=0.001");

        var safe = Summary.FindAll(row => row["noise"] == "0.001" && row["converged"] == "5");
        var marks = figure.Panels[0].Marks.ToLookup(mark => mark.Symbol == Symbol.Frame, mark => (mark.X, mark.Y));
        Assert.Equal(Pairs(safe, "work_median", "relative_error_median"), marks[false].Order());
        Assert.Equal(
            Pairs(safe.Where(row => IsPicked(row, "tau", "beta", "mu0_fraction")), "work_median", "relative_error_median"),
            marks[true]);
        Assert.Contains($"Not shown: {22 - safe.Count} choices", figure.Caption);
    }

    [Fact]
    public void A_course_is_the_history_with_the_relative_error()
    {
        var figure = new Drawn(Swept, "course --where noise=0.1 --where mu0=1");

        var steps = Row.Parse(Made.Export(Swept, "history", "csv")).FindAll(IsShown);
        var run = Row.Parse(Made.Export(Swept, "runs", "csv")).First(IsShown);
        static bool IsShown(Row row) => (row["noise"], row["mu0"], row["tau"]) == ("0.1", "1", "1.05");
        Assert.Equal(Pairs(steps, "n", "residual"), Points(figure.Panels[1], 1));
        Assert.Equal(0.105, figure.Panels[1].Lines[0].Points[0].Y, 1e-12);
        Assert.Equal(run.Number("relative_error"), figure.Panels[0].Marks.Single().Y, 1e-12);
    }

    [Theory]
    [InlineData("course", "landweber (μ₀=50) †: did not converge (diverged)", "--where mu0=1,50")]
    [InlineData("course", "ahb (β=0.5, μ₀/μₘₐₓ=0.5): did not converge (max-iterations)", "--where mu0_fraction=0.5")]
    [InlineData("solutions", "ahb (β=0.5, μ₀/μₘₐₓ=0.5): did not converge (max-iterations)", "--where mu0_fraction=0.5")]
    public void A_run_that_did_not_converge_is_named_and_crossed(string kind, string entry, string filter)
    {
        var figure = new Drawn(Swept, $"{kind} {filter}");

        Assert.Contains(entry, figure.Legend);
        int missed = figure.Legend.Count(text => text.Contains(": did not converge"));
        Assert.All(figure.Panels, panel => Assert.Equal(missed, Drawn.Crosses(panel).Count));
    }

    [Fact]
    public void A_diverged_solution_is_named_as_left_out() =>
        Assert.Contains("Not shown: landweber (μ₀=50) † (diverged).", new Drawn(Swept, "solutions --where mu0=1,50").Caption);

    [Fact]
    public void A_level_with_some_misses_is_crossed_and_one_with_most_has_no_point()
    {
        var analysis = Made.Of(Studies.Small("[3, 2, 1]", "repetitions = 3"), job =>
            Made.Run(job.Repetition > job.Settings.NoiseLevel ? Made.Diverged : 10 * job.Repetition));

        var panels = new Drawn(analysis, "noise --value iterations").Panels;

        Assert.Equal([1.0], Drawn.Crosses(panels[0]).Select(cross => cross.X));
        Assert.Equal([(2.0, 20.0)], Drawn.Crosses(panels[1]).Select(cross => (cross.X, cross.Y)));
        Assert.Equal([(2.0, 20.0), (3.0, 20.0)], Points(panels[1], 0));
    }

    [Fact]
    public void A_profile_counts_a_miss_against_its_method()
    {
        var panel =
            new Drawn(Made.Duel(landweber: [10, 40, 60, Made.Diverged], ahb: [20, 10, 10, 10]), "profile").Panels.Single();

        double ShareAt(int line, double factor) => panel.Lines[line].Points.Last(point => point.X <= factor).Y;
        double[] factors = [1, 2, 4, 6, 100];
        Assert.Equal([0.25, 0.25, 0.5, 0.75, 0.75], factors.Select(factor => ShareAt(0, factor)));
        Assert.Equal([0.75, 1, 1, 1, 1], factors.Select(factor => ShareAt(1, factor)));
    }

    [Fact]
    public void A_default_that_follows_the_problem_splits_no_curve_and_is_named()
    {
        const string Problems = """
            name = "s"
            problem.kind = ["fredholm", "elliptic"]
            noise.relative = [0.1, 0.01]
            method.kind = ["landweber", "ahb"]
            """;

        var figure = new Drawn(Made.Of(Problems, job => Made.Run(job.Settings.Family == "ahb" ? 5 : 9)), "profile");

        Assert.Equal(["landweber", "ahb, recommended"], figure.Legend);
        Assert.Matches("The share of 4 data sets.*Not held fixed: regularizer", figure.Caption);
    }

    [Fact]
    public void A_tile_without_a_result_stays_empty_and_takes_none_from_other_settings()
    {
        string text = Studies.Small(tables: "[stop]\ntau = [1.1, 2]") + "beta = [0.9, 0.99]\nmu0 = [0.01, 0.02]";
        static bool IsLate(Settings at) => (at.Number(Keys.Tau), at.Number(Keys.Beta), at.Number(Keys.Mu0)) == (1.1, 0.99, 0.02);
        var analysis = Made.Of(text, job => IsLate(job.Settings) ? null : Made.Run((int)(100 * job.Settings.Number(Keys.Tau))));

        var figure = new Drawn(analysis, "heatmap --value iterations");

        Assert.Equal([110.0, 110, 110], figure.Panels[0].Tiles.Select(tile => (double)tile.Tag));
        Assert.Contains("Unfinished: 7 of 8 jobs", figure.Caption);
    }

    [Fact]
    public void A_filter_on_results_is_stated() =>
        Assert.Contains("Only settings with converged=5 are shown.", new Drawn(Swept, "heatmap --where converged=5").Caption);

    [Theory]
    [InlineData("noice", "Did you mean 'noise'?")]
    [InlineData("tradeoff --x beta", "--x does not apply to a tradeoff figure, which takes --where. Remove it.")]
    [InlineData("noise --y work", "takes --x, --value and --where")]
    [InlineData("noise --where noise=0.1", "add --x with one of: beta, mu0_fraction, mu0, tau")]
    [InlineData("heatmap --x nodes", "These have several: beta, mu0_fraction, mu0, tau, noise.")]
    [InlineData("heatmap --x tau --y stop.tau", "both name")]
    [InlineData("heatmap --x beta --y mu0 --where method=landweber", "'beta' is none in s with this --where")]
    [InlineData("heatmap --where mu0=1 --where tau=1.5", "A heat map needs two axes")]
    [InlineData("heatmap --value wrok", "Did you mean 'work'?")]
    [InlineData("heatmap --value beta", "--value needs a column of results")]
    [InlineData("course --value work", "Use one of: error, relative_error, residual")]
    [InlineData("profile --value converged", "A profile needs a value of each run")]
    [InlineData("profile --where mu0=1", "only one method")]
    [InlineData("tradeoff --where mu0=50", "there is none")]
    [InlineData("solutions --where mu0=50", "nothing to draw for landweber")]
    [InlineData("course --where beta=0.5,0.9,inf --where mu0_fraction=0.5,5 --where tau=1.05,1.5", "would compare 12 settings")]
    public void What_cannot_be_drawn_is_refused_with_a_remedy(string command, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => new Drawn(Swept, command)).Message);

    [Theory]
    [InlineData("course", "history")]
    [InlineData("solutions", "solutions")]
    public void A_study_that_keeps_too_little_is_told_the_key(string kind, string key)
    {
        var analysis = Made.ByRunning(Read.Loaded(Studies.Small(tables: $"[output]\n{key} = 'none'")));

        Assert.Contains($"Set {key} = \"first\"", Assert.Throws<BadInputException>(() => new Drawn(analysis, kind)).Message);
    }

    [Fact]
    public void No_text_collides_on_any_pair_of_axes()
    {
        string[] keys = ["beta", "mu0_fraction", "tau", "noise", "method"];
        var maps = keys.SelectMany(x => keys.Where(y => y != x), (x, y) => $"heatmap --x {x} --y {y}")
            .Where(map => !map.Contains("method") || map.Contains("tau") || map.Contains("noise"));
        string[] courses = ["course --x seconds", "course --value beta_n", "course --value alpha_n"];

        Assert.All(
            [.. Drawn.Kinds, .. maps, .. courses, .. keys[..4].Select(key => $"noise --x {key}")],
            command => new Drawn(Swept, command).AssertLegible());
    }

    [Fact]
    public void Axes_of_any_range_have_labels_that_differ_and_do_not_collide()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            double low = Math.Pow(10, (trial % 3 == 0 ? 200 : 12) * (random.NextDouble() - 0.5));
            double high = low * (1 + Math.Pow(10, (trial % 5 == 0 ? 40 : 12) * (random.NextDouble() - 0.6)));
            var scale = Scale.Around("title", [trial % 7 == 0 ? -low : low, high], log: trial % 2 == 0);
            var sheet = new Sheet([new Panel(scale, scale, 90)]);

            var texts = FileFormats.ByExtension[".pdf"](sheet, new MemoryStream());

            var ticks = scale.Ticks(90, _ => 14);
            Assert.True(ticks.Length >= 2 && ticks.DistinctBy(tick => tick.Label).Count() == ticks.Length, $"{low} to {high}");
            Drawn.AssertLegible(sheet, texts);
        }
    }

    // Results drop their histories as they are read, so each pass needs its own copies, as a store gives them.
    private static Analysis Stored(string text)
    {
        var loaded = Read.Loaded(text);
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        var batch = new ResultBatch { Node = new(), Results = { loaded.Study.Jobs.Select(job => runner.Run(job, default)) } };
        return new(new StudyResults(loaded.Study, new[] { batch }.Select(stored => stored.Clone()), loaded.Inputs));
    }

    private static bool IsPicked(Row row, params string[] columns) =>
        columns.All(column => row[column] == Pick[column]!.ToString());

    private static IEnumerable<(double, double)> Pairs(IEnumerable<Row> rows, string x, string y) =>
        rows.Select(row => (row.Number(x), row.Number(y))).Order();

    private static IEnumerable<(double, double)> Points(Panel panel, int line) =>
        panel.Lines[line].Points.Where(point => point.IsDefined()).Select(point => (point.X, point.Y));
}
