using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Ahb.Cluster;

/// <summary>
/// Shakes hands with seeds before Akka does. Akka would drop a wrong key, or any spelling of an address but the
/// seed's own, without a word.
/// </summary>
public sealed class Probe(ClusterKey key)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(4);

    private readonly X509Certificate2 _certificate = key.Issue("probe");

    /// <summary>Tries all the addresses at once.</summary>
    public async Task<ProbeResult> LookForAsync(IEnumerable<HostPort> addresses, CancellationToken cancellation)
    {
        var all = await Task.WhenAll(addresses.Distinct().Select(address => FollowAsync(address, cancellation)));
        return new(
            [.. all.SelectMany(one => one.Seeds).Distinct()],
            all.Select(one => one.OwnAddress).FirstOrDefault(address => address is not null),
            string.Join(' ', all.Select(one => one.Failure).Where(failure => failure != "")),
            all.Length > 0 && all.All(one => one.Seeds.Count == 0) && all.Any(one => one.IsPermanent));
    }

    private async Task<ProbeResult> FollowAsync(HostPort address, CancellationToken cancellation)
    {
        var first = await HandshakeAsync(address, cancellation);
        if (first.Seeds is not [var advertised] || advertised == address)
        {
            return first;
        }

        var second = await HandshakeAsync(advertised, cancellation);
        return second.Seeds.Contains(advertised) ? second : ProbeResult.None(
            $"The seed at {address} calls itself {advertised}, which this machine cannot reach. "
                + $"Start it with --advertise {address}.");
    }

    private async Task<ProbeResult> HandshakeAsync(HostPort address, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Timeout);
        using var client = new TcpClient(AddressFamily.InterNetwork);
        bool stranger = false;
        try
        {
            await client.ConnectAsync(address.Host, address.Port, deadline.Token);
            await using var tls = new SslStream(client.GetStream());
            var options = new SslClientAuthenticationOptions
            {
                TargetHost = address.Host,
                LocalCertificateSelectionCallback = (_, _, _, _, _) => _certificate,
                CertificateChainPolicy =
                    new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck },
                RemoteCertificateValidationCallback = (_, certificate, _, _) => !(stranger = !key.Trusts(certificate)),
            };
            await tls.AuthenticateAsClientAsync(options, deadline.Token);
            string name = ((X509Certificate2)tls.RemoteCertificate!).GetNameInfo(X509NameType.SimpleName, forIssuer: false);
            return name.EndsWith(":0", StringComparison.Ordinal) || !name.Contains(':')
                ? ProbeResult.None($"What listens at {address} belongs to the cluster but is no seed.")
                : new([HostPort.Parse(name)], ((IPEndPoint)client.Client.LocalEndPoint!).Address, "", IsPermanent: false);
        }
        catch (Exception) when (stranger)
        {
            return new([], null, $"The seed at {address} has another key than {key.Path}. Copy the seed's key file over "
                + "that one, or name a copy with --key.", IsPermanent: true);
        }
        catch (Exception error) when (
            error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return ProbeResult.None($"No seed answers at {address}: " + error switch
            {
                SocketException => $"{error.Message}.",
                OperationCanceledException => "the attempt timed out. A firewall may be in the way.",
                _ => "something else listens there.",
            });
        }
    }
}

/// <summary>What a probe found.</summary>
/// <param name="Seeds">The seeds that answered, by the addresses that they advertise.</param>
/// <param name="OwnAddress">This machine's address on the way to them.</param>
/// <param name="Failure">Why the others did not answer.</param>
/// <param name="IsPermanent">Whether trying again cannot help.</param>
public sealed record ProbeResult(IReadOnlyList<HostPort> Seeds, IPAddress? OwnAddress, string Failure, bool IsPermanent)
{
    internal static ProbeResult None(string failure) => new([], null, failure, IsPermanent: false);
}
