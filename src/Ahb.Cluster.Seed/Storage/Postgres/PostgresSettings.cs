using System.Globalization;
using Npgsql;

namespace Ahb.Cluster.Seed;

/// <summary>Gives libpq's parameters their meaning in Npgsql's terms, and refuses those that it has no terms for.</summary>
internal static class PostgresSettings
{
    private const int LongestTimeout = 1024;

    // Npgsql's names for the parameters that it takes as they are.
    private static readonly (string Keyword, string Key)[] Texts =
    [
        ("options", "Options"), ("passfile", "Passfile"), ("krbsrvname", "Kerberos Service Name"),
        ("sslcert", "SSL Certificate"), ("sslkey", "SSL Key"), ("sslpassword", "SSL Password"),
    ];

    // Npgsql cannot set these. Each is listed with the values that ask for what it does anyway.
    private static readonly (string Keyword, string[] Harmless)[] Fixed =
    [
        ("load_balance_hosts", ["disable"]), ("keepalives_count", ["0"]), ("tcp_user_timeout", ["0"]),
        ("replication", ["0", "false", "off", "no"]), ("min_protocol_version", ["3.0"]), ("requirepeer", []),
        ("sslcertmode", ["allow"]), ("sslcompression", ["0"]), ("sslcrl", []), ("sslcrldir", []), ("sslsni", ["1"]),
        ("ssl_min_protocol_version", ["TLSv1", "TLSv1.1", "TLSv1.2"]), ("ssl_max_protocol_version", ["TLSv1.3"]),
        ("gssdelegation", ["0"]), ("gsslib", []),
    ];

    public static NpgsqlConnectionStringBuilder From(LibpqParameters given, LibpqEnvironment environment)
    {
        RefuseUnsupported(given);
        string user = given["user"] ?? Environment.UserName;
        var settings = new NpgsqlConnectionStringBuilder
        {
            Username = user,
            Database = given["dbname"] ?? user,
            ApplicationName = given["application_name"] ?? given["fallback_application_name"] ?? "ahb",

            // client_encoding is about a terminal. Npgsql would ask for it, and then read the answers as UTF-8.
            ClientEncoding = "UTF8",
            Timeout = Math.Min(Count(given, "connect_timeout") ?? 10, LongestTimeout),
            CommandTimeout = 120,
            TcpKeepAlive = Count(given, "keepalives") > 0,
            GssEncryptionMode = Choice<GssEncryptionMode>(given, "gssencmode") ?? GssEncryptionMode.Disable,
            ChannelBinding = Choice<ChannelBinding>(given, "channel_binding") ?? ChannelBinding.Prefer,
            SslNegotiation = Choice<SslNegotiation>(given, "sslnegotiation") ?? SslNegotiation.Postgres,
        };
        foreach (var (keyword, key) in Texts.Where(text => given[text.Keyword] is not null))
        {
            settings[key] = given[keyword];
        }

        var servers = PostgresServer.ListOf(given, environment);
        SetServers(settings, servers, given);
        SetKeepAlive(settings, given);
        SetAuthentication(settings, servers, given, environment);
        PostgresTls.Set(settings, servers, given, environment);
        return settings;
    }

    /// <summary>The value of a parameter whose words are those of an enumeration, but for hyphens.</summary>
    public static T? Choice<T>(LibpqParameters given, string keyword)
        where T : struct, Enum =>
        given[keyword]?.Replace("-", "") is not { } word ? null
        : word.All(char.IsAsciiLetter) && Enum.TryParse(word, ignoreCase: true, out T choice) ? choice
        : throw given.Refuse(keyword, $"has a bad value. Use one that libpq's manual lists for {keyword}.");

    private static void RefuseUnsupported(LibpqParameters given)
    {
        foreach (var (keyword, harmless) in Fixed)
        {
            if (given[keyword] is { } value && !harmless.Contains(value, StringComparer.OrdinalIgnoreCase))
            {
                throw given.Refuse(keyword, "asks for what ahb cannot do. Leave it out"
                    + (harmless.Length > 0 ? $", or set it to {harmless[^1]}." : "."));
            }
        }
    }

    private static void SetServers(NpgsqlConnectionStringBuilder settings, List<PostgresServer> servers, LibpqParameters given)
    {
        string wanted = given["target_session_attrs"] ?? "any";
        settings.TargetSessionAttributes =
            wanted is "any" or "read-write" or "read-only" or "primary" or "standby" or "prefer-standby" ? wanted
            : throw given.Refuse("target_session_attrs", "has a bad value. Use any, read-write or primary.");
        if (servers is [var only] && wanted == "any")
        {
            (settings.Host, settings.Port) = (only.Address, only.Port);
        }
        else
        {
            // Npgsql checks the kind of a session only if it has a list to choose from.
            settings.Host = string.Join(',', servers is [var single] ? [single, single] : servers);
        }
    }

    private static void SetKeepAlive(NpgsqlConnectionStringBuilder settings, LibpqParameters given)
    {
        if (Count(given, "keepalives") != 0)
        {
            settings.TcpKeepAliveTime = Count(given, "keepalives_idle") ?? 0;
            settings.TcpKeepAliveInterval = Count(given, "keepalives_interval") ?? 0;
        }
    }

    private static void SetAuthentication(
        NpgsqlConnectionStringBuilder settings, List<PostgresServer> servers, LibpqParameters given, LibpqEnvironment environment)
    {
        string? FromFile(PostgresServer server) => PasswordFile.Find(
            given["passfile"] ?? environment.PasswordFile, server.Name, $"{server.Port}", settings.Database!, settings.Username!);

        // If the servers' passwords differ, Npgsql looks each up when it connects.
        settings.Password = given["password"] ?? (servers.Select(FromFile).Distinct().ToList() is [var shared] ? shared : null);
        try
        {
            settings.RequireAuth = given["require_auth"]?.Replace("-", "");
        }
        catch (ArgumentException)
        {
            throw given.Refuse("require_auth", "has a bad value. List some of password, md5, gss, sspi, scram-sha-256 and none.");
        }
    }

    private static int? Count(LibpqParameters given, string keyword) =>
        given[keyword] is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int count) ? Math.Max(count, 0)
        : throw given.Refuse(keyword, "must be a whole number.");
}
