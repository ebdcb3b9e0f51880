using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Ahb.Testing;

/// <summary>A process that a test started. Disposing it ends it.</summary>
public sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    public Child(string folder, IReadOnlyDictionary<string, string> environment, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public int ExitCode => _process.ExitCode;

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    /// <summary>Runs a command to its end, and fails unless it succeeds.</summary>
    public static string Run(params string[] command)
    {
        using var child = new Child(Path.GetTempPath(), new Dictionary<string, string>(), command);
        return child.Succeeds().Output;
    }

    /// <summary>Sends a signal by name, such as INT or STOP.</summary>
    public void Signal(string name) => Run("sh", "-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture));

    public Child Wait()
    {
        if (!_process.WaitForExit(Eventually.Patience))
        {
            throw new TimeoutException($"The process did not end.\n{Errors}");
        }

        // Only the overload without a limit waits for the last lines of output.
        _process.WaitForExit();
        return this;
    }

    public Child Succeeds() => EndsWith(0);

    public Child EndsWith(int exitCode) => Wait().ExitCode == exitCode
        ? this
        : throw new InvalidOperationException($"Exit code {ExitCode} instead of {exitCode}.\n{Output}\n{Errors}");

    /// <summary>Waits until stderr has shown this text.</summary>
    public Child Says(string text)
    {
        Eventually.Until(() => Errors.Contains(text, StringComparison.Ordinal), () => $"'{text}' in:\n{Errors}");
        return this;
    }

    /// <summary>Ends the process as kill -9 does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: !_process.HasExited);
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
