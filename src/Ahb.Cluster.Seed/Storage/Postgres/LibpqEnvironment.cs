namespace Ahb.Cluster.Seed;

/// <summary>Where libpq looks for what a location leaves out.</summary>
/// <param name="Variable">Reads an environment variable.</param>
/// <param name="Home">The folder of the user's files.</param>
/// <param name="SocketFolder">Where a local server has its socket.</param>
internal sealed record LibpqEnvironment(Func<string, string?> Variable, string Home, string SocketFolder)
{
    // Linux distributions build libpq with this folder in place of /tmp.
    private const string PackagedSocketFolder = "/var/run/postgresql";

    public static LibpqEnvironment OfProcess => new(
        Environment.GetEnvironmentVariable,
        OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql")
            : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
        Directory.Exists(PackagedSocketFolder) ? PackagedSocketFolder : "/tmp");

    public string PasswordFile => Path.Combine(Home, OperatingSystem.IsWindows() ? "pgpass.conf" : ".pgpass");

    public string? this[string name] => Variable(name) is { Length: > 0 } value ? value : null;

    public string TlsFile(string name) => Path.Combine(Home, OperatingSystem.IsWindows() ? "" : ".postgresql", name);
}
