namespace Ahb.Cluster.Tests;

/// <summary>A PostgreSQL server of a test's own, which it may stop and start.</summary>
internal sealed class Postgres : IDisposable
{
    /// <summary>It has the characters that trip a URL parser.</summary>
    public const string Password = "s3cr@t/w#rd";

    private static readonly string? Programs =
        (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
        .Select(version => Path.Combine(version, "bin"))
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));

    private readonly string _folder;
    private readonly string[] _prefix;
    private readonly HostPort _address;

    /// <summary>Starts a server on loopback, or at an address inside a network namespace.</summary>
    public Postgres(string[]? inNamespace = null, string? address = null)
    {
        Assert.SkipWhen(
            Programs is null, "PostgreSQL is not installed: there is no initdb on the PATH or in /usr/lib/postgresql.");

        // The server refuses to run as root.
        string[] asOwner = Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : [];
        _prefix = [.. inNamespace ?? [], .. asOwner];
        _address = HostPort.Parse(address ?? Lab.FreeAddress());
        _folder = Child.Run([.. _prefix, "mktemp", "-d"]).Trim();
        File.WriteAllText($"{_folder}/password", Password);
        Run("initdb", "-D", Data, "-U", "ahb", "-A", "scram-sha-256", $"--pwfile={_folder}/password", "--no-sync");
        File.AppendAllText($"{Data}/pg_hba.conf", "host all all samenet scram-sha-256\n");
        Start();
        Child.Run([.. _prefix, "env", $"PGPASSWORD={Password}", $"{Programs}/createdb", "-h", _folder,
            "-p", $"{_address.Port}", "-U", "ahb", "ahb"]);
    }

    public string Url => $"postgres://ahb:{Password}@{_address}/ahb";

    public int Port => _address.Port;

    public string SocketFolder => _folder;

    private string Data => $"{_folder}/data";

    public void Start() =>
        Run("pg_ctl", "-D", Data, "-l", $"{_folder}/log", "-o", $"-h {_address.Host} -p {_address.Port} -k {_folder}",
            "-w", "start");

    /// <summary>Runs a statement through psql, and returns its answer.</summary>
    public string Ask(string sql) => Child.Run([.. _prefix, "env", $"PGPASSWORD={Password}", $"{Programs}/psql", "-X", "-At",
        "-h", _folder, "-p", $"{Port}", "-U", "ahb", "-c", sql]).Trim();

    /// <summary>Restarts it with TLS, for the name localhost, and returns the file of the certificate to trust.</summary>
    public string OfferTls()
    {
        Child.Run([.. _prefix, "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
            "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost", "-keyout", $"{Data}/server.key",
            "-out", $"{Data}/server.crt"]);
        File.AppendAllText($"{Data}/postgresql.conf", "ssl = on\n");
        Stop();
        Start();
        return $"{Data}/server.crt";
    }

    /// <summary>Stops it as a crash would.</summary>
    public void Stop() => Run("pg_ctl", "-D", Data, "-m", "immediate", "-w", "stop");

    public void Dispose()
    {
        if (File.Exists($"{Data}/postmaster.pid"))
        {
            Stop();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private void Run(string program, params string[] arguments) => Child.Run([.. _prefix, $"{Programs}/{program}", .. arguments]);
}
