namespace Ahb.Cluster.Tests;

/// <summary>Named hosts in network namespaces of their own, on one switch that leads nowhere else.</summary>
internal sealed class Network : IDisposable
{
    private const string Switch = "switch";

    private readonly string _prefix = $"ahb-{Guid.NewGuid().ToString("N")[..8]}-";
    private readonly string _hostsFile = Path.GetTempFileName();
    private readonly string[] _hosts;

    public Network(params string[] hosts)
    {
        Assert.SkipUnless(CanMakeNamespaces(), "Network namespaces need root and the ip command.");
        _hosts = hosts;
        Ip(Switch, "link add br0 type bridge");
        Ip(Switch, "link set br0 up");
        foreach (string host in hosts)
        {
            Child.Run("ip", "netns", "add", _prefix + host);
            Ip(Switch, $"link add to-{host} type veth peer name eth0 netns {_prefix}{host}");
            Ip(Switch, $"link set to-{host} master br0 up");
            Ip(host, $"addr add {AddressOf(host)}/24 dev eth0");
            Ip(host, "link set eth0 up");
            Ip(host, "link set lo up");
        }

        File.WriteAllLines(_hostsFile, ["127.0.0.1 localhost", .. hosts.Select(host => $"{AddressOf(host)} {host}")]);
        Child.Run("chmod", "644", _hostsFile);
    }

    public string AddressOf(string host) => $"10.77.0.{Array.IndexOf(_hosts, host) + 1}";

    /// <summary>What to put before a command to run it on a host, where it has that name and knows the others'.</summary>
    public string[] On(string host) =>
    [
        "ip", "netns", "exec", _prefix + host, "unshare", "--uts",
        "sh", "-c", "mount --bind \"$0\" /etc/hosts && hostname \"$1\" && shift && exec \"$@\"", _hostsFile, host,
    ];

    /// <summary>Drops a host's packets without a word, as a broken switch does.</summary>
    public void CutOff(string host) => Ip(Switch, $"link set to-{host} nomaster");

    public void Reconnect(string host) => Ip(Switch, $"link set to-{host} master br0");

    /// <summary>Kills whatever still runs on these hosts, all of which the test started.</summary>
    public void EndProcesses() => Array.ForEach(_hosts, host =>
        Child.Run("sh", "-c", "for id in $(ip netns pids \"$0\"); do kill -9 $id || true; done", _prefix + host));

    public void Dispose()
    {
        Array.ForEach([Switch, .. _hosts], name => Child.Run("ip", "netns", "delete", _prefix + name));
        File.Delete(_hostsFile);
    }

    private bool CanMakeNamespaces() =>
        OperatingSystem.IsLinux()
            && Child.Run("sh", "-c", "ip netns add \"$0\" 2>/dev/null && echo yes || true", _prefix + Switch) != "";

    private void Ip(string host, string command) => Child.Run(["ip", "-n", _prefix + host, .. command.Split(' ')]);
}
