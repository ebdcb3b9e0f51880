using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ahb.Cluster;

/// <summary>
/// A cluster's own certificate authority. Each node signs a fresh certificate with it and trusts no other root, so
/// having the key is what makes a node a member.
/// </summary>
public sealed class ClusterKey
{
    private static readonly Oid Server = new("1.3.6.1.5.5.7.3.1");
    private static readonly Oid Client = new("1.3.6.1.5.5.7.3.2");

    private readonly X509Certificate2 _root;

    internal ClusterKey(string pem, string path)
    {
        _root = X509Certificate2.CreateFromPem(pem, pem);
        Path = path;
    }

    /// <summary>The file that the key came from.</summary>
    internal string Path { get; }

    /// <summary>A certificate with its private key. Its name is the node's public address.</summary>
    internal X509Certificate2 Issue(string name) =>
        Sign(name, new X509EnhancedKeyUsageExtension([Server, Client], critical: false));

    /// <summary>A certificate for a web server that goes by these host names and addresses.</summary>
    public X509Certificate2 IssueForWeb(IEnumerable<string> hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (string host in hosts.Distinct())
        {
            if (IPAddress.TryParse(host, out var address))
            {
                names.AddIpAddress(address);
            }
            else if (Uri.CheckHostName(host) == UriHostNameType.Dns)
            {
                names.AddDnsName(host);
            }
        }

        return Sign("ahb live page", new X509EnhancedKeyUsageExtension([Server], critical: false), names.Build());
    }

    internal static string NewPem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=ahb cluster {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(IdentifierOf(request.PublicKey));

        // Valid long before today, so that a node whose clock is behind still joins.
        using var root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-20), DateTimeOffset.UtcNow.AddYears(100));
        return $"{root.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    internal bool Trusts(X509Certificate? certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(_root);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is X509Certificate2 peer && chain.Build(peer);
    }

    private static X509SubjectKeyIdentifierExtension IdentifierOf(PublicKey key) => new(key, critical: false);

    private X509Certificate2 Sign(string name, params X509Extension[] extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(name);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);

        // Strict clients, such as Python 3.13, demand both identifiers. A root that states none gets the usual one.
        request.CertificateExtensions.Add(IdentifierOf(request.PublicKey));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(
            _root.Extensions.OfType<X509SubjectKeyIdentifierExtension>().FirstOrDefault() ?? IdentifierOf(_root.PublicKey)));
        using var signed = request.Create(_root, _root.NotBefore, _root.NotAfter, RandomNumberGenerator.GetBytes(16));
        using var whole = signed.CopyWithPrivateKey(key);

        // Windows does TLS only with a key that came through an import.
        return X509CertificateLoader.LoadPkcs12(whole.Export(X509ContentType.Pkcs12), password: null);
    }
}
