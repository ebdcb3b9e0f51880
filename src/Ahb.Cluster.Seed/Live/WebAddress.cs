using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Where the live page is served, and what guards it: a token always, and TLS unless it is on loopback.</summary>
public sealed class WebAddress
{
    private const string TokenVariable = "AHB_WEB_TOKEN";
    private const int ShortestToken = 16;

    private readonly string? _givenToken = GivenToken();
    private readonly string _randomToken = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <param name="text">HOST:PORT, or a bare port for loopback.</param>
    /// <param name="publicHost">The name by which others know this machine, if the user has given one.</param>
    /// <param name="key">Loads the key that signs the certificate; on loopback there is none.</param>
    public WebAddress(string text, string? publicHost, Func<ClusterKey> key)
    {
        var typed = HostPort.Parse(ushort.TryParse(text.TrimStart(':'), out ushort port) ? $"127.0.0.1:{port}" : text);
        var binding = Binding.For(typed);
        Local = binding.Local;
        string host = publicHost is not null && Local.Address.Equals(IPAddress.Any) ? publicHost : binding.Public.Host;
        Certificate = IPAddress.IsLoopback(Local.Address) ? null : key().IssueForWeb([host, Dns.GetHostName(), "127.0.0.1"]);

        // A token that outlasts the process must not get into its log.
        Link = $"{(Certificate is null ? "http" : "https")}://{host}:{Local.Port}/"
            + (_givenToken is null ? Query : $"?token=${TokenVariable}");
    }

    /// <summary>What to tell the user.</summary>
    public string Invitation => $"Watch it at {Link}" + (Certificate is null ? "" : "\nBrowsers warn of its certificate. "
        + $"The right one has the SHA-256 fingerprint {Certificate.GetCertHashString(HashAlgorithmName.SHA256)}.");

    internal IPEndPoint Local { get; }

    internal X509Certificate2? Certificate { get; }

    /// <summary>Every link carries the token. A cookie would also go to whatever listens on the host's other ports.</summary>
    internal string Query => $"?token={Uri.EscapeDataString(Token)}";

    private string Link { get; }

    private string Token => _givenToken ?? _randomToken;

    internal bool Admits(string? token) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token ?? ""), Encoding.UTF8.GetBytes(Token));

    private static string? GivenToken() => Environment.GetEnvironmentVariable(TokenVariable)?.Trim() switch
    {
        null or "" => null,
        { Length: >= ShortestToken } given => given,
        _ => throw new BadInputException(
            $"{TokenVariable} is easy to guess. Use {ShortestToken} characters or more, or unset it for a random token."),
    };
}
