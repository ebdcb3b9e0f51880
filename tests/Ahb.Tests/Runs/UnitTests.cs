namespace Ahb.Tests;

/// <summary>A result must not depend on the unit of length, nor hide that a cap made it.</summary>
public sealed class UnitTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_defaults_give_the_same_counts_in_any_unit_of_length() => Assert.Equal(
        [132, 70, 132, 70, 132, 70], _bench.Run(Scan("[1, 0.001, 250]")).Select(result => result.Iterations));

    [Fact]
    public void With_pixels_of_size_one_the_default_cap_is_the_papers() =>
        Assert.Equal(Read.Ids(Scan("1", "mu1 = 100")), Read.Ids(Scan("1")));

    [Theory]
    [InlineData("mu1 = 100", true)]
    [InlineData("", false)]
    public void A_cap_that_binds_in_most_steps_is_named(string cap, bool binds)
    {
        using var runner = new JobRunner(Catalog.BuiltIn, new Inputs());

        var analysis = Made.Of(Scan("0.001", cap), job => runner.Run(job, default));

        Assert.Equal(binds, Reports.Caveats.ForTerminal(analysis).Any(caveat => caveat.Contains("The cap mu1 = 100 cut")));
        Assert.Equal(binds, Made.Summary(analysis)[0].Number("share_at_mu1") > 0.5);
    }

    [Fact]
    public void A_matrix_beyond_the_range_of_a_double_is_refused()
    {
        _bench.Write("A.txt", 3, 3, (row, column) => row == column ? 1e170 : 0);
        _bench.Write("x.txt", 3, 1, (_, _) => 1);

        Assert.Contains("Use units that bring both nearer to 1", _bench.Faults(
            "problem = { kind = 'matrix', file = 'A.txt', truth = 'x.txt' }\nnoise.relative = 0.01\nmethod.kind = 'ahb'"));
    }

    private static string Scan(string pixelSize, string method = "") => $$"""
        name = "s"
        problem = { kind = "tomography", geometry = "parallel", size = 32, views = 45, rays = 46, pixel_size = {{pixelSize}} }
        regularizer.kind = "nonnegative"
        noise.relative = 0.01
        stop.max_iterations = 3000
        [[method]]
        kind = ["landweber", "ahb"]
        {{method}}
        """;
}
