namespace Ahb.Tests;

public sealed class StatedDefaultTests
{
    private const string Scan = """
        problem.kind = "tomography"
        problem.size = 6
        problem.angles = [0, 45, 90]
        noise.relative = 0.05
        stop.max_iterations = 4
        method.kind = "ahb"

        """;

    private static JobResult RunOnly(string text)
    {
        var loaded = Read.Loaded(text);
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        return runner.Run(loaded.Study.Jobs.Single(), default);
    }

    [Theory]
    [InlineData("problem.angle_unit", "'degrees'", "'radians'")]
    [InlineData("problem.center", "3.5", "3")]
    [InlineData("data.missing", "'refuse'", "'ignore'")]
    [InlineData("data.dark", "0", "0.5")]
    [InlineData("regularizer.boundary", "'periodic'", "'neumann'")]
    [InlineData("regularizer.lower", "-inf", "0")]
    [InlineData("regularizer.upper", "inf", "1")]
    [InlineData("stop.delta", "'given'", "'estimated'")]
    public void Stating_a_default_keeps_the_id_and_the_result(string key, string usual, string other)
    {
        using var sandbox = new Sandbox();
        string data = sandbox.PathOf(sandbox.Write("y.txt", "0 1 2 4 3 2 1 0\n0 2 3 3 4 1 1 0\n0 1 1 5 3 2 1 0\n"));
        string text = $"{Scan}data.file = '{data}'\n";
        var (before, after) = (RunOnly(text), RunOnly($"{text}{key} = {usual}"));

        Assert.Equal((before.Id, before.EncodedSolution), (after.Id, after.EncodedSolution));
        Assert.True(after.HasEncodedSolution);
        Assert.Equal([true, false], Read.Ids($"{text}{key} = [{usual}, {other}]").Select(id => id == before.Id));
    }

    [Fact]
    public void A_result_from_a_study_without_a_centre_shows_the_stated_one()
    {
        var analysis = Made.Of(Scan + "problem.center = 183", _ => Made.Run(3));

        Assert.Equal("183", Row.Parse(Made.Export(analysis, "runs", "csv")).Single()["center_used"]);
    }
}
