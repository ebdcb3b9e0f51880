using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Ahb.Sweep;

/// <summary>Which Python runs the scripts, and how it is started.</summary>
/// <param name="Command">A path, or a name to look for on the PATH.</param>
internal sealed record Interpreter(string Command)
{
    public const string Remedy = "Set AHB_PYTHON to a Python 3.9 or later that has NumPy.";

    // Any Python can run this much. It takes the working folder off the path, where a file could hide a module of Python's.
    private const string Bootstrap = "import sys; sys.path[:] = filter(None, sys.path); "
        + "sys.version_info >= (3, 9) or sys.exit('%s is Python %s.' % (sys.executable, sys.version.split()[0])); "
        + "import json; s = json.loads(sys.stdin.readline()); g = {}; exec(s['__init__'], g); g['main'](s, int(sys.argv[1]))";

    private const string ResourcePrefix = "python/";

    private static readonly string[] ThreadLimits =
    [
        "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
        "NUMEXPR_NUM_THREADS", "NUMBA_NUM_THREADS",
    ];

    public static Interpreter OfEnvironment => new(Variable("AHB_PYTHON") ?? "python3");

    /// <summary>The line that the child reads first: the sources of its own code and of the scripts' interface.</summary>
    public static byte[] Sources => field ??= ReadSources();

    public ProcessStartInfo StartInfo(string script, string lifeline)
    {
        // The script's name is there for those who look at the list of processes.
        var start = new ProcessStartInfo(Find(), ["-u", "-c", Bootstrap, lifeline, script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
        };
        Array.ForEach(ThreadLimits, name => start.Environment[name] = Variable("AHB_PYTHON_THREADS") ?? "1");
        start.Environment["PYTHONIOENCODING"] = "utf-8:backslashreplace";

        // The order of a set of strings must be the same in every child.
        start.Environment["PYTHONHASHSEED"] = "0";

        // glibc would return each large temporary array to the system, and the next one would fault its pages in again.
        start.Environment.TryAdd("MALLOC_MMAP_THRESHOLD_", $"{32 << 20}");
        start.Environment.TryAdd("MALLOC_TRIM_THRESHOLD_", $"{64 << 20}");
        return start;
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } set ? set : null;

    private static byte[] ReadSources()
    {
        var assembly = typeof(Interpreter).Assembly;
        string Read(string resource)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            return reader.ReadToEnd();
        }

        var sources = assembly.GetManifestResourceNames().Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .ToDictionary(name => name[ResourcePrefix.Length..], Read);
        return [.. JsonSerializer.SerializeToUtf8Bytes(sources), (byte)'\n'];
    }

    // .NET's own search would look in the working folder first.
    private string Find()
    {
        if (OperatingSystem.IsWindows())
        {
            throw new FailureException("Python plugins need Linux or macOS. On Windows, run ahb under WSL.");
        }

        string command = UserPath.Expand(Command);
        var candidates = command.Contains('/')
            ? [command]
            : (Variable("PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries).Select(bin => Path.Join(bin, command));
        return candidates.FirstOrDefault(File.Exists) is { } path ? Path.GetFullPath(path) : throw new FailureException(
            $"There is no {(command.Contains('/') ? $"interpreter {command}" : $"{command} on the PATH")}. {Remedy}");
    }
}
