using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Ahb.Sweep;
using Serilog;

namespace Ahb.Cluster;

/// <summary>The socket that a node listens on, and the one address by which all others know it.</summary>
public sealed record Binding(IPEndPoint Local, HostPort Public)
{
    /// <summary>Any free port on one interface.</summary>
    public static Binding On(IPAddress address) => new(new(address, 0), new(address.ToString(), 0));

    /// <summary>Checks that the address can be listened on. Port 0 becomes a free port.</summary>
    /// <param name="listen">The address to bind; 0.0.0.0 is every interface.</param>
    /// <param name="advertise">The address that others use, if it is another, as behind a port mapping.</param>
    public static Binding For(HostPort listen, HostPort? advertise = null)
    {
        try
        {
            var address = IPAddress.TryParse(listen.Host, out var literal) ? literal : Resolve(listen.Host);
            using var trial = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            trial.Bind(new IPEndPoint(address, listen.Port));
            var local = (IPEndPoint)trial.LocalEndPoint!;
            return new(local, advertise ?? new(address.Equals(IPAddress.Any) ? OwnAddress() : listen.Host, local.Port));
        }
        catch (SocketException error)
        {
            string remedy = error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied
                ? "Choose another port."
                : $"Name an address of this machine, or 0.0.0.0:{listen.Port} for all of them.";
            throw new FailureException($"Cannot listen on {listen}: {error.Message}. {remedy}");
        }
    }

    private static IPAddress Resolve(string host)
    {
        var address = Dns.GetHostAddresses(host, AddressFamily.InterNetwork).FirstOrDefault()
            ?? throw new SocketException((int)SocketError.HostNotFound);
        if (IPAddress.IsLoopback(address) && host != "localhost")
        {
            Log.Warning("{Host} is {Address} here, which no other machine can reach. Listen on 0.0.0.0 instead.", host, address);
        }

        return address;
    }

    // A number, since this machine's name may mean nothing to the others. The interface with a gateway is the best guess.
    private static string OwnAddress() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .Select(card => card.GetIPProperties())
        .OrderBy(card => card.GatewayAddresses.Count == 0)
        .SelectMany(card => card.UnicastAddresses, (_, unicast) => unicast.Address)
        .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
        ?.ToString() ?? "127.0.0.1";
}
