namespace Ahb.Tests;

/// <summary>Scripts depend on these. Add to the list with each release, and never take from it.</summary>
public sealed class ReleasedCommandTests
{
    [Theory]
    [InlineData("run", "out store jobs retry-failed plugin listen advertise cluster detach key web verbose")]
    [InlineData("plan", "json plugin")]
    [InlineData("check", "plugin")]
    [InlineData("init", "verbose")]
    [InlineData("report", "out store cluster key")]
    [InlineData("export", "format table out store cluster key")]
    [InlineData("status", "store cluster key")]
    [InlineData("cancel", "cluster key")]
    [InlineData("seed", "listen advertise store key plugin web")]
    [InlineData("worker", "join jobs idle-exit plugin key listen advertise")]
    [InlineData("key", "verbose")]
    public void A_released_command_keeps_its_flags(string command, string flags)
    {
        string help = Child.Run(Sandbox.Tool, command, "--help");

        Assert.Contains($"ahb {command} ", help);
        Assert.All(flags.Split(' '), flag => Assert.Contains($"  --{flag} ", help));
    }
}
