using System.Globalization;
using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cluster;

/// <summary>Where a node listens.</summary>
public sealed record HostPort(string Host, int Port)
{
    public Address Address => new("akka.ssl.tcp", Node.SystemName, Host, Port);

    public static HostPort Of(Address address) => new(address.Host!, address.Port!.Value);

    public static HostPort Parse(string text) =>
        text.Trim().Split(':') is [var host, var port]
        && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4
        && ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out ushort number)
            ? new(host.ToLowerInvariant(), number)
            : throw new BadInputException($"'{text}' is no address. Write HOST:PORT with a host name or an IPv4 address, "
                + "such as 127.0.0.1:2552.");

    public static HostPort[] ParseList(string text) => [.. text.Split(',').Select(Parse).Distinct()];

    public override string ToString() => $"{Host}:{Port}";
}
