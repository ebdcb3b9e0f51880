namespace Ahb.Tests;

public class BadStudyTests
{
    [Theory]
    [InlineData("betta = 1", 11, "Unknown key 'betta' in [method]. Did you mean 'beta'?")]
    [InlineData("tau = 1.1", 11, "Move it under [stop].")]
    [InlineData("repetitions = 3", 11, "Move it to the top of the file")]
    [InlineData("beta = []", 11, "empty list")]
    [InlineData("beta = 0", 11, "above 0")]
    [InlineData("beta = nan", 11, "above 0")]
    [InlineData("beta = [1,\n-2]", 12, "beta cannot be -2")]
    [InlineData("beta = { from = 1, to = 2, step = 0 }", 11, "never ends")]
    [InlineData("beta = { from = 1, to = 2, step = -1 }", 11, "never ends")]
    [InlineData("beta = { from = 1, to = inf, step = 1 }", 11, "finite")]
    [InlineData("beta = { from = 1, to = 2, step = 1e-300 }", 11, "at most 10,000,000 jobs")]
    [InlineData("beta = { from = 1, to = 2, stpe = 1 }", 11, "Did you mean 'step'?")]
    [InlineData("beta = { from = 0, to = 2, count = 3, scale = 'log' }", 11, "above 0")]
    [InlineData("mu0 = 0.01\nmu0_fraction = 0.5", 12, "Keep one of them")]
    [InlineData("nu = 3", 11, "nu does not apply with kind = \"ahb\"")]
    [InlineData("mu1 = 3", 11, "mu1 does not apply with step = \"constant\"")]
    [InlineData("beta = 0,5", 11, "not valid TOML")]
    [InlineData("beta = Inf", 11, "Write inf")]
    [InlineData("beta = 0.1:0.1:1", 11, "Write a range as")]
    [InlineData("beta = linspace(0, 1, 5)", 11, "Write a range as")]
    [InlineData("beta = [0.1 0.5]", 11, "by commas")]
    [InlineData("beta = 1;", 11, "Remove the semicolon")]
    [InlineData("beta = 1 % the cap", 11, "comment with #")]
    [InlineData("[method]", 11, "double brackets")]
    [InlineData("beta = 0", 11, "kind = \"landweber\"")]
    [InlineData("kind = 'nu'", 11, "not valid TOML")]
    [InlineData("[stop]\ntau = 1", 12, "above 1")]
    [InlineData("[stop]\nmax_iterations = 2.5", 12, "whole number")]
    [InlineData("[stopp]\ntau = 2", 11, "Did you mean 'stop'?")]
    [InlineData("[output]\nbaseline = 'abh'", 12, "Did you mean 'ahb'?")]
    [InlineData("[[method]]\nkind = 'landwebber'", 12, "Did you mean 'landweber'?")]
    [InlineData("[[method]]\nbeta = 1", 11, "needs the key 'kind'")]
    public void A_fault_is_named_with_its_line_and_a_remedy(string addition, int line, string message)
    {
        string fault = Assert.Single(Read.Faults(Studies.Small() + addition).Split('\n'));

        Assert.StartsWith($"s.toml:{line}: ", fault);
        Assert.Contains(message, fault);
    }

    [Fact]
    public void A_relative_level_that_looks_like_a_percentage_gets_a_warning()
    {
        static IReadOnlyList<string> WarningsAt(string level) =>
            Read.Loaded(Studies.Small(level).Replace("absolute", "relative")).Warnings;

        Assert.EndsWith("For 5%, write 0.05.", Assert.Single(WarningsAt("5")));
        Assert.Empty(WarningsAt("0.5"));
    }

    [Fact]
    public void All_faults_are_reported_at_once_in_the_order_of_their_lines()
    {
        string text = Studies.Small("-1", "seeed = 2", "[stop]\ntau = 0.5").Replace("50", "2e9") + "beta = []\nshift = 2";

        var lines = Read.Faults(text).Split('\n').Select(fault => fault.Split(':')[1]);

        Assert.Equal(["2", "5", "7", "9", "12", "13"], lines);
    }

    [Theory]
    [InlineData("../up")]
    [InlineData("..")]
    [InlineData("/etc")]
    [InlineData(@"a\b")]
    [InlineData("")]
    public void A_name_cannot_leave_the_output_folder(string name) =>
        Assert.Contains("s.toml:1: name cannot be", Read.Faults(Studies.Small().Replace("\"s\"", $"'{name}'")));

    [Fact]
    public void Too_many_jobs_are_refused_without_expanding_them()
    {
        const string Huge = "{ from = 1, to = 9e6, step = 1 }";

        string fault = Read.Faults(Studies.Small(Huge, $"seed = {Huge}") + $"beta = {Huge}");

        Assert.Contains("7.3e20 jobs, and at most 10,000,000", fault);
    }

    [Fact]
    public void A_problem_beyond_memory_is_refused() =>
        Assert.Matches(
            "s.toml:5: The problem needs about .* GiB .* Lower nodes", Read.Faults(Studies.Small().Replace("50", "2e9")));

    [Fact]
    public void A_fraction_of_a_limit_that_is_not_positive_is_refused() =>
        Assert.Contains("Raise tau above", Read.Faults(Studies.Small().Replace("nodes", "eta = 0.1\nnodes")));

    [Fact]
    public void A_step_above_the_limit_is_only_a_warning()
    {
        var loaded = Read.Loaded(Studies.Small() + "mu0_fraction = [1, 1.5]");

        Assert.StartsWith("s.toml:11: mu0 = 0.0297 is above mu_max = 0.0198", Assert.Single(loaded.Warnings));
        Assert.Equal([false, true], loaded.Study.Cells.Select(cell => StepLimit.IsExceeded(cell.Settings)));
    }

    [Theory]
    [InlineData("kind = 'fredholm', eta = 0.001", false)]
    [InlineData("kind = 'elliptic', eta = 0", true)]
    public void The_wider_limit_of_landweber_is_for_linear_problems_whatever_their_eta(string problem, bool exceeded)
    {
        var study = Read.Study($$"""
            problem = { {{problem}} }
            regularizer.kind = "quadratic"
            noise.absolute = 0.1
            method = { kind = "landweber", step = "constant", mu0 = 1 }
            """);

        Assert.Equal(exceeded, StepLimit.IsExceeded(study.SettingsAt(0)));
    }

    [Fact]
    public void A_label_whose_jobs_an_earlier_method_has_is_a_warning_and_as_the_baseline_a_fault()
    {
        const string Methods = "beta = [0.9, 0.99]\n[[method]]\nkind = 'ahb'\nbeta = 0.99\nlabel = 'ref'";
        const string Message = "s.toml:15: Every job of 'ref' is also one of an earlier method";

        Assert.StartsWith(Message, Assert.Single(Read.Loaded(Studies.Small() + Methods).Warnings));
        Assert.StartsWith(Message, Read.Faults(Studies.Small(top: "output.baseline = 'ref'") + Methods));
    }

    [Fact]
    public void Only_a_process_that_solves_needs_the_memory_for_it()
    {
        using var sandbox = new Sandbox();
        string nodes = Numbers.Exact(Math.Ceiling(Machine.MemoryBytes / 100.0));
        Assert.SkipWhen(Machine.MemoryBytes > 100L << 30, "No problem of this kind is too large for this machine.");
        string path = sandbox.PathOf(sandbox.Write("s.toml", Studies.Small().Replace("50", nodes)));

        Assert.Throws<BadInputException>(() => StudyReader.Load(path, Catalog.BuiltIn));
        Assert.Equal(1, StudyReader.Load(path, Catalog.BuiltIn, solvesHere: false).Study.JobCount);
    }

    [Fact]
    public void The_shipped_examples_have_no_fault() =>
        Assert.All(Examples.Names, name => Assert.Equal(name, StudyReader.Load(name, Catalog.BuiltIn).Study.Name));
}
