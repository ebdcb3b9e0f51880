using System.Globalization;
using System.Net;

namespace Ahb.Cluster.Seed;

/// <summary>One of the servers that a location lists.</summary>
/// <param name="Address">What to connect to: a host, or the folder of a socket.</param>
/// <param name="Port">Its port, which is also a part of a socket's name.</param>
/// <param name="Name">What the password file and the certificate call it.</param>
internal sealed record PostgresServer(string Address, int Port, string Name)
{
    public bool IsSocket => NamesSocket(Address);

    public static List<PostgresServer> ListOf(LibpqParameters given, LibpqEnvironment environment)
    {
        string[] List(string keyword) => given[keyword]?.Split(',') ?? [];
        var (hosts, addresses, ports) = (List("host"), List("hostaddr"), List("port"));
        int count = Math.Max(1, Math.Max(hosts.Length, addresses.Length));
        if (hosts.Any(host => host != "" && !NamesSocket(host) && !IsHost(host)))
        {
            throw given.Refuse("host", "is no host name, address or absolute path of a socket's folder. Give the port apart.");
        }

        if (addresses.Any(address => address != "" && !IPAddress.TryParse(address, out _))
            || (hosts.Length > 0 && addresses.Length > 0 && hosts.Length != addresses.Length))
        {
            throw given.Refuse("hostaddr", "must be one numeric address for each host.");
        }

        if (ports.Length > 1 && ports.Length != count)
        {
            throw given.Refuse("port", "must be one port, or one for each host.");
        }

        return [.. Enumerable.Range(0, count).Select(index => At(
            hosts.ElementAtOrDefault(index) ?? "",
            addresses.ElementAtOrDefault(index) ?? "",
            PortOf(ports.ElementAtOrDefault(ports.Length > 1 ? index : 0) ?? "", given),
            environment.SocketFolder))];
    }

    public override string ToString() => Address.Contains(':') && !IsSocket ? $"[{Address}]:{Port}" : $"{Address}:{Port}";

    private static PostgresServer At(string host, string address, int port, string socketFolder)
    {
        if (address != "")
        {
            return new(address, port, host == "" ? address : host);
        }

        // Without a socket, a server in a container may still have its port on this machine.
        return host == "" ? new(File.Exists($"{socketFolder}/.s.PGSQL.{port}") ? socketFolder : "localhost", port, "localhost")
            : new(host, port, host == socketFolder ? "localhost" : host);
    }

    private static int PortOf(string text, LibpqParameters given) =>
        text == "" ? Npgsql.NpgsqlConnection.DefaultPort
        : ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort port) && port > 0 ? port
        : throw given.Refuse("port", "must be a number from 1 to 65535.");

    private static bool NamesSocket(string host) => host.StartsWith('@') || Path.IsPathRooted(host);

    private static bool IsHost(string host) => Uri.CheckHostName(host) != UriHostNameType.Unknown;
}
