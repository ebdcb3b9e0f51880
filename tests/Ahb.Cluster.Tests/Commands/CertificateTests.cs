using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ahb.Cluster.Tests;

/// <summary>OpenSSL's strict check is the one that Python makes from 3.13 on.</summary>
public sealed class CertificateTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_certificate_of_the_live_page_passes_the_strict_check()
    {
        KeyFile.TryCreate(_sandbox.PathOf("cluster.key"));
        IssuePage();

        Assert.Contains("page.pem: OK", OpenSsl("verify -x509_strict -purpose sslserver -CAfile cluster.key page.pem"));
    }

    [Fact]
    public void A_key_without_an_identifier_works_and_the_manuals_command_makes_it_pass_the_strict_check()
    {
        using var secret = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=ahb cluster 0", secret, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using var root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-20), DateTimeOffset.UtcNow.AddYears(100));
        _sandbox.Write("cluster.key", $"{root.ExportCertificatePem()}\n{secret.ExportPkcs8PrivateKeyPem()}\n");
        const string renew = "x509 -in cluster.key -signkey cluster.key -preserve_dates -out cluster.pem";

        var key = IssuePage();
        OpenSsl(renew);

        Assert.True(key.Trusts(key.Issue("node")));
        Assert.Contains("page.pem: OK", OpenSsl("verify -CAfile cluster.key page.pem"));
        Assert.Contains("page.pem: OK", OpenSsl("verify -x509_strict -purpose sslserver -CAfile cluster.pem page.pem"));
        Assert.Contains(renew, File.ReadAllText(Path.Combine(Sandbox.Repository, "docs/live-page.md")));
    }

    private ClusterKey IssuePage()
    {
        var key = KeyFile.Load(_sandbox.PathOf("cluster.key"));
        _sandbox.Write("page.pem", key.IssueForWeb(["server"]).ExportCertificatePem());
        return key;
    }

    private string OpenSsl(string arguments)
    {
        Assert.SkipWhen(Tools.Find("openssl") is null, "openssl is not installed.");
        return _sandbox.StartProgram(["openssl", .. arguments.Split(' ')]).Succeeds().Output;
    }
}
