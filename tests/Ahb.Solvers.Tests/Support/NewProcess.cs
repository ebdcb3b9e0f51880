using System.Diagnostics;

namespace Ahb.Solvers.Tests;

/// <summary>The runtime picks its instructions when it starts, so a test of other ones needs a process of its own.</summary>
internal static class NewProcess
{
    public static async Task AssertPasses(string test, string variable, string value)
    {
        string program = Path.Combine(AppContext.BaseDirectory, typeof(NewProcess).Assembly.GetName().Name!);
        var start = new ProcessStartInfo(program, ["-noColor", "-method", $"*.{test}"])
        {
            Environment = { [variable] = value },
            RedirectStandardOutput = true,
        };

        using Process process = Process.Start(start)!;
        string output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.True(process.ExitCode == 0, output);
        Assert.Contains("Total: 1,", output, StringComparison.Ordinal);
    }
}
