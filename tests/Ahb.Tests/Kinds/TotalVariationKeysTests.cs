using Ahb.Reports;

namespace Ahb.Tests;

public sealed class TotalVariationKeysTests
{
    private const string TwoBoundaries = """
        problem = { kind = "blur", width = 1, shape = [12, 12], boundary = ["zero", "reflect"] }
        regularizer = { kind = "tv", inner_iterations = 5, lower = 0, boundary = ["periodic", "neumann"] }
        noise.relative = 0.1
        method.kind = "ahb"
        """;

    /// <summary>The values are those of a NumPy implementation.</summary>
    [Theory]
    [InlineData("lower = 0", 97, 9.6704556, 3.8534517)]
    [InlineData("boundary = 'neumann'", 74, 9.672716, 4.5398933)]
    public void The_keys_reach_the_map(string key, int iterations, double residual, double error) => Built.GoldenRun($$"""
        problem = { kind = "tomography", size = 32, views = 12, rays = 47 }
        regularizer = { {{key}} }
        noise = { relative = 0.1, direction = "tomography.noise.txt" }
        method = { kind = "ahb", beta = 0.99 }
        """).Gave(iterations, residual, error);

    [Fact]
    public void Beside_a_box_the_bounds_are_the_box_s_alone()
    {
        Assert.Equal(Read.Ids(With("kind = 'tv'"))[0], Read.Ids(With("kind = ['tv', 'box'], lower = 0"))[0]);
        Assert.NotEqual(Read.Ids(With("kind = 'tv'"))[0], Read.Ids(With("kind = ['tv', 'l1'], lower = 0"))[0]);
    }

    [Fact]
    public void A_job_has_no_bound_or_boundary_unless_the_study_states_it() => Assert.DoesNotContain(
        Read.Study(With("kind = 'tv'")).SettingsAt(0).Entries, entry => entry.Key is Keys.Lower or Keys.Upper or Keys.TvBoundary);

    [Theory]
    [InlineData("kind = 'tv', lower = [0, 2], upper = 1", "lower = 2 is above upper = 1")]
    [InlineData("kind = 'tv', boundary = 'reflect'", "neumann")]
    [InlineData("kind = 'l1', boundary = 'neumann'", "boundary does not apply")]
    public void Keys_that_do_not_fit_are_refused(string keys, string cause) => Assert.Contains(cause, Read.Faults(With(keys)));

    [Fact]
    public void Two_keys_of_one_name_are_told_apart_everywhere()
    {
        var analysis = Made.ByRunning(Read.Loaded(TwoBoundaries));
        Table Runs(string where) =>
            RunsTable.Of(analysis, new(RowFilter.Parse([where]), ["problem_boundary", "regularizer_boundary"]));

        Assert.Equal([["zero", "neumann"], ["reflect", "neumann"]], Runs("regularizer_boundary=neumann").Rows);
        Assert.Contains(
            "Write problem_boundary or regularizer_boundary.",
            Assert.Throws<BadInputException>(() => Runs("boundary=zero")).Message);
        Assert.Equal(
            "problem_boundary=zero, regularizer_boundary=periodic", analysis.Naming.Scenario(analysis.Cells[0].Settings));
        Assert.NotNull(Made.Recommendation(analysis)["recommended"]!["regularizer_boundary"]);
        Assert.DoesNotMatch(@"\bboundary ?=", Made.Text(analysis));
        var heatmap = new Drawn(analysis, "heatmap --x problem_boundary --y regularizer_boundary");
        Assert.Contains(heatmap.Texts, drawn => drawn.Text == "regularizer_boundary");
    }

    [Fact]
    public void One_boundary_keeps_its_short_name() => Assert.Equal(
        "boundary", new Naming(Read.Study(With("kind = 'tv', boundary = 'neumann'")), symbols: false).Of(Keys.TvBoundary));

    private static string With(string regularizer) =>
        $"problem.kind = 'shaw'\nregularizer = {{ {regularizer} }}\nnoise.relative = 0.01\nmethod.kind = 'ahb'";
}
