using System.Text.Json.Nodes;

namespace Ahb.Tests;

/// <summary>The picks against a second statement of the rule, which sees nothing but runs.csv.</summary>
public sealed class RuleTests
{
    private static readonly string[] ChoiceColumns = ["method", "beta", "mu0_fraction", "regularizer", "inner_iterations", "tau"];

    [Fact]
    public void The_picks_equal_those_of_a_plain_statement_of_the_rule()
    {
        var seen = new HashSet<string>();
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            double tolerance = new[] { 0, 0.1, 0.5 }[random.Next(3)];
            bool stops = random.Next(5) > 0;
            var analysis = Made.Of(RandomStudy(random, tolerance, stops), job => RandomRun(random, job, seed));

            var expected = Picks(Row.Parse(Made.Export(analysis, "runs", "csv")), tolerance, stops);

            var json = Made.Recommendation(analysis);
            Assert.All(expected, pick => Assert.Equal((seed, pick.Key, pick.Value), (seed, pick.Key, NameOf(json[pick.Key]))));
            seen.UnionWith(expected.Select(pick => $"{pick.Key} {pick.Value is null}"));
        }

        Assert.Equal(8, seen.Count);
    }

    [Fact]
    public void A_default_that_differs_between_problems_does_not_split_a_choice()
    {
        var analysis = Made.Of("""
            name = "s"
            problem = { kind = ["fredholm", "tomography"], size = 8 }
            regularizer.kappa = [1, 10]
            noise.relative = 0.01
            method = [{ kind = ["landweber", "ahb"] }, { kind = "ahb", step = "adaptive" }]
            """, job => Made.Run((job.Settings.Family == "ahb" ? 20 : 90) - (int)(job.Settings.Find(Keys.Kappa)?.Number ?? 0)));

        var json = Made.Recommendation(analysis);

        Assert.Equal(6, analysis.Recommendation.Overall.Safe.Count);
        Assert.Equal("method=ahb kappa=10", string.Join(' ', analysis.Recommendation.Recommended!.Choice.Stated.Entries.Reverse()
            .Select(entry => $"{Reports.SettingColumns.NameOf(entry.Key)}={entry.Value.Display}")));
        Assert.Equal(("ahb", 10, null),
            ((string?)json["recommended"]!["method"], (int?)json["recommended"]!["kappa"], json["recommended"]!["tau"]));
        Assert.Equal([1.01, 1.05], json["answers"]!.AsArray().Select(answer => (double)answer!["recommended"]!["tau"]!));
    }

    [Fact]
    public void Without_a_truth_each_stopping_factor_has_its_own_answer()
    {
        var analysis = Made.Of(Studies.Small(tables: "[stop]\ntau = [1.1, 2]", method: "['landweber', 'ahb']"), job =>
        {
            var run = Made.Run((job.Settings.Family == "ahb") == (job.Settings.Number(Keys.Tau) == 2) ? 5 : 9);
            run.Error = null;
            return run;
        });

        var json = Made.Recommendation(analysis);

        Assert.Equal((null, null), (json["recommended"], json["most_accurate"]));
        Assert.Equal(["1.1 landweber", "2 ahb"],
            json["answers"]!.AsArray().Select(answer => $"{answer!["for"]!["tau"]} {answer["recommended"]!["method"]}"));
        Assert.Contains("Without a truth there are no errors", Made.Text(analysis));
    }

    private static string RandomStudy(Random random, double tolerance, bool stops) => $$"""
        name = "s"
        repetitions = {{random.Next(1, 5)}}
        problem = { kind = "fredholm", nodes = 20 }
        regularizer = { kind = ["quadratic", "tv"], inner_iterations = [70, 10] }
        noise.absolute = {{(random.Next(2) == 0 ? "0.1" : "[0.1, 0.01, 0.001]")}}
        stop = { tau = {{(random.Next(2) == 0 ? "1.1" : "[1.5, 1.1]")}}, rule = "{{(stops ? "discrepancy" : "none")}}" }
        output.error_tolerance = {{Numbers.Exact(tolerance)}}
        method = [{ kind = "ahb", beta = [0.9, inf], mu0_fraction = [0.5, 3] }, { kind = "ahb-joint" }]
        """;

    // Few distinct values, so that ties are common.
    private static JobResult RandomRun(Random random, Job job, int seed) =>
        random.NextDouble() < new[] { 0, 0.05, 0.3, 0.6 }[seed % 4] || (seed % 7 == 0 && job.Settings.NoiseLevel == 0.01)
            ? Made.Run(random.Next(2) == 0 ? JobStatus.Diverged : JobStatus.MaxIterations, 500)
            : Made.Run(100 + (3 * random.Next(5)), 1 + (0.08 * random.Next(4)));

    private static string? NameOf(JsonNode? pick) =>
        pick is null ? null : string.Join(' ', ChoiceColumns.Select(key => $"{pick[key]}"));

    private static Dictionary<string, string?> Picks(List<Row> rows, double tolerance, bool stops)
    {
        bool Good(Row row) => stops ? row["status"] == "converged" : row["status"] is not ("diverged" or "failed");
        var choices = rows.GroupBy(row => string.Join(' ', ChoiceColumns.Select(key => row[key]))).ToList();
        var levels = rows.Select(row => row["noise"]).Distinct()
            .Where(level => choices.Exists(choice => choice.Where(row => row["noise"] == level).All(Good))).ToList();
        var safe = choices.Where(choice => levels.Count > 0 && choice.Where(row => levels.Contains(row["noise"])).All(Good))
            .ToList();
        double Median(IEnumerable<Row> choice, string level, string column) => MathNet.Numerics.Statistics.Statistics.Median(
            choice.Where(row => row["noise"] == level).Select(row => row.Number(column)));
        double Regret(IEnumerable<Row> choice, string column) =>
            levels.Max(level => Median(choice, level, column) / safe.Min(other => Median(other, level, column)));
        var rated = safe.Select((choice, order) =>
            new Rated(choice.Key, choice.First(), Regret(choice, "error"), Regret(choice, "work"), order)).ToList();

        Rated? Pick(List<Rated> among) => among.Count == 0 ? null : !stops ? MostAccurate(among)
            : Fastest(among.FindAll(one => one.Error <= (1 + tolerance) * among.Min(other => other.Error)));
        var recommended = Pick(rated.FindAll(one => one.Row["above_limit"] != "true"));
        return new()
        {
            ["recommended"] = recommended?.Name,
            ["beyond_theory"] = Pick(rated) == recommended ? null : Pick(rated)?.Name,
            ["fastest"] = Fastest(rated)?.Name,
            ["most_accurate"] = MostAccurate(rated)?.Name,
        };
    }

    private static Rated? MostAccurate(List<Rated> among) =>
        among.OrderBy(one => one.Error).ThenBy(one => one.Sweeps).ThenBy(one => one.Work).ThenBy(one => one.Order)
            .FirstOrDefault();

    private static Rated? Fastest(List<Rated> among) => among
        .Where(one => among.Exists(best => among.TrueForAll(other => other.Work >= best.Work) && one.Work <= 1.05 * best.Work
            && ChoiceColumns.All(key => key == "inner_iterations" || one.Row[key] == best.Row[key])))
        .OrderBy(one => one.Sweeps).ThenBy(one => one.Error).ThenBy(one => one.Order).FirstOrDefault();

    private sealed record Rated(string Name, Row Row, double Error, double Work, int Order)
    {
        public double Sweeps => Row["inner_iterations"] == "" ? 0 : Row.Number("inner_iterations");
    }
}
