namespace Ahb.Tests;

public class RepeatabilityTests
{
    private const string Grid = """
        name = "s"
        repetitions = 2
        [problem]
        kind = ["fredholm", "deriv2"]
        nodes = 203
        reduce = true
        [noise]
        absolute = [1e-2, 1e-4]
        model = ["gaussian", "laplace"]
        [[method]]
        kind = ["ahb", "ahb-joint", "nesterov", "nu", "cgls"]
        """;

    private static readonly Lazy<List<string>> Reference = new(() => RowsOf(Grid, "2"));

    [Theory]
    [InlineData("1", "DOTNET_PreferredVectorBitWidth", "512")]
    [InlineData("5", "DOTNET_EnableAVX512", "0")]
    [InlineData("2", "DOTNET_EnableHWIntrinsic", "0")]
    public void Rows_are_the_same_with_any_number_of_threads_and_any_vector_instructions(
        string jobs, string name, string value) =>
        Assert.Equal(Reference.Value, RowsOf(Grid, jobs, (name, value)));

    [Fact]
    public void A_job_alone_has_the_row_that_it_has_in_a_grid()
    {
        string alone = Grid.Replace("1e-2, ", "").Replace("\"gaussian\", ", "").Replace("repetitions = 2", "");

        Assert.ProperSubset(Reference.Value.ToHashSet(), RowsOf(alone, "1").ToHashSet());
    }

    [Fact]
    public void Warm_starts_do_not_leak_between_jobs_whatever_their_order_and_the_vector_width()
    {
        const string Study = """
            name = "s"
            problem = { kind = ["tomography", "elliptic"], size = 21, views = 7, rays = 31, cells = 18 }
            regularizer = { inner_iterations = 8, warm_start = [true, false] }
            noise.absolute = [1e-3, 1e-2]
            stop.max_iterations = 40
            method.kind = ["ahb", "nesterov"]
            """;
        var reversed =
            RowsOf(Study.Replace("\"ahb\", \"nesterov\"", "\"nesterov\", \"ahb\""), "3", ("DOTNET_EnableHWIntrinsic", "0"));

        Assert.Equal(RowsOf(Study, "1").Order(), reversed.Order());
    }

    [Fact]
    public void Rows_are_the_same_with_and_without_sharing_at_each_width_and_the_report_says_which_it_was()
    {
        using var sandbox = new Sandbox();
        string study = sandbox.Write("s.toml", """
            repetitions = 10
            problem = { kind = "gravity", nodes = 641 }
            noise.relative = 0.001
            stop = { rule = "none", max_iterations = 100 }
            method.kind = ["ahb", "nesterov"]
            """);

        string shared = sandbox.Run("run", study, "--jobs", "1").Errors;
        string alone = sandbox.Run("run", study, "--no-sharing", "--store", "alone.db", "--out", "results/alone").Errors;

        Assert.Equal(Row.Repeatable(sandbox.Runs("alone")), Row.Repeatable(sandbox.Runs("s")));
        string text = File.ReadAllText(sandbox.PathOf(study));
        Assert.All(["DOTNET_EnableAVX512", "DOTNET_EnableAVX2"], narrower =>
            Assert.Equal(Row.Repeatable(sandbox.Runs("alone")), RowsOf(text, "1", (narrower, "0"))));
        Assert.Contains("jobs shared passes", shared);
        Assert.Contains("jobs shared passes", File.ReadAllText(sandbox.PathOf("results/s/report.html")));
        Assert.DoesNotContain("shared", alone);
    }

    private static List<string> RowsOf(string study, string jobs, params (string Name, string Value)[] environment)
    {
        using var sandbox = new Sandbox();
        Array.ForEach(environment, variable => sandbox.Environment[variable.Name] = variable.Value);
        sandbox.Run("run", sandbox.Write("s.toml", study), "--jobs", jobs);
        Assert.NotEmpty(sandbox.Runs("s"));
        return Row.Repeatable(sandbox.Runs("s"));
    }
}
