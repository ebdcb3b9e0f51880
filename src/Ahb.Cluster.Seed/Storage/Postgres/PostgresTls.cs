using Ahb.Sweep;
using Npgsql;

namespace Ahb.Cluster.Seed;

/// <summary>libpq's rules for when a connection is encrypted, and whom it trusts.</summary>
internal static class PostgresTls
{
    private static readonly string[] SystemBundles =
        ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"];

    public static void Set(
        NpgsqlConnectionStringBuilder settings, List<PostgresServer> servers, LibpqParameters given, LibpqEnvironment environment)
    {
        bool trustsSystem = given["sslrootcert"] == "system";
        var mode = PostgresSettings.Choice<SslMode>(given, "sslmode") ?? (trustsSystem ? SslMode.VerifyFull : SslMode.Prefer);
        if (trustsSystem && mode != SslMode.VerifyFull)
        {
            throw given.Refuse("sslmode", "is too weak for sslrootcert=system. Use verify-full.");
        }

        if (settings.SslNegotiation == SslNegotiation.Direct && mode < SslMode.Require)
        {
            throw given.Refuse("sslnegotiation", "needs an sslmode of require, verify-ca or verify-full.");
        }

        // A socket never leaves the machine, and the server offers no TLS on it.
        if (servers.All(server => server.IsSocket))
        {
            (settings.SslMode, settings.SslNegotiation) = (SslMode.Disable, SslNegotiation.Postgres);
            return;
        }

        string? root = trustsSystem ? environment["SSL_CERT_FILE"] ?? SystemBundles.FirstOrDefault(File.Exists)
            : given["sslrootcert"] ?? environment.TlsFile("root.crt");
        settings.SslMode = mode == SslMode.Require && File.Exists(root) ? SslMode.VerifyCA : mode;
        if (settings.SslMode >= SslMode.VerifyCA)
        {
            settings.RootCertificate = File.Exists(root) ? root : null;
            RefuseWeakerCheck(settings, servers, given, environment);
        }
    }

    private static void RefuseWeakerCheck(
        NpgsqlConnectionStringBuilder settings, List<PostgresServer> servers, LibpqParameters given, LibpqEnvironment environment)
    {
        if (settings.RootCertificate is null && given["sslrootcert"] is not (null or "system"))
        {
            throw given.Refuse("sslrootcert",
                "names a file that does not exist. Give the certificate of the server's authority.");
        }

        // The system's authorities vouch for anyone's server, so they prove something only together with the host's name.
        if (settings is { RootCertificate: null, SslMode: SslMode.VerifyCA })
        {
            throw given.Refuse("sslmode", "needs the certificate of the server's authority. Name it in sslrootcert or "
                + $"PGSSLROOTCERT, or save it as {environment.TlsFile("root.crt")}.");
        }

        if (settings.SslMode == SslMode.VerifyFull && given["hostaddr"] is not null
            && servers.Any(server => server.Name != server.Address))
        {
            throw given.Refuse("hostaddr", "cannot go with verify-full: ahb checks the name that it connects to. Leave it out.");
        }

        if (environment.TlsFile("root.crl") is var revoked && File.Exists(revoked))
        {
            throw new BadInputException($"ahb cannot check the server's certificate against {revoked}. Move that file away to "
                + "connect without the check.");
        }
    }
}
