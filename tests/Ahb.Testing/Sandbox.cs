namespace Ahb.Testing;

/// <summary>An empty folder in which a test runs ahb as a user would.</summary>
public sealed class Sandbox : IDisposable
{
    private readonly List<Child> _children = [];

    public Sandbox()
    {
        Environment["XDG_CONFIG_HOME"] = PathOf("config");

        // These processes are too short-lived to gain from compiling their code a second time. The number is hexadecimal.
        Environment["DOTNET_TC_CallCountThreshold"] = "400";
    }

    /// <summary>The ahb that was built with the tests, unless AHB_TEST_TOOL names an installed one.</summary>
    public static string Tool { get; } =
        System.Environment.GetEnvironmentVariable("AHB_TEST_TOOL") ?? Path.Combine(AppContext.BaseDirectory, "ahb");

    /// <summary>The checkout that the tests were built from.</summary>
    public static string Repository { get; } = FindRepository(new DirectoryInfo(AppContext.BaseDirectory));

    public string Folder { get; } = Directory.CreateTempSubdirectory("ahb-test-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>The assembly that another project of the solution built, in the configuration of the tests.</summary>
    public static string Plugin(string project) =>
        Path.Combine(Repository, "artifacts/bin", project, new DirectoryInfo(AppContext.BaseDirectory).Name, $"{project}.dll");

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    public Child Start(params string[] arguments) => StartProgram([Tool, .. arguments]);

    public Child StartProgram(params string[] command)
    {
        _children.Add(new Child(Folder, Environment, command));
        return _children[^1];
    }

    /// <summary>Runs ahb to its end, and fails unless it succeeds.</summary>
    public Child Run(params string[] arguments) => Start(arguments).Succeeds();

    public List<Row> Csv(string name) => Row.Parse(File.ReadAllText(PathOf(name)));

    public List<Row> Runs(string study) => Csv($"results/{study}/runs.csv");

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        Directory.Delete(Folder, recursive: true);
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "ahb-cluster.sln")) ? folder.FullName : FindRepository(folder.Parent!);
}
