using System.Web;
using Ahb.Sweep;
using Npgsql;

namespace Ahb.Cluster.Seed;

/// <summary>Reads a postgres:// URL. No message repeats it, since it may hold a password.</summary>
internal static class PostgresUrl
{
    /// <summary>Whether a store's location is one of libpq's two forms: a URL, or "host=… dbname=…".</summary>
    public static bool Matches(string location) =>
        location.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || location.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase)
        || (location.Split('=', 2) is [var keyword, _]
            && keyword.Trim() is "host" or "hostaddr" or "port" or "dbname" or "user" or "password" or "service" or "sslmode");

    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        // Split by hand at the last @, so that a password with a raw @, / or # is never taken for the host.
        string rest = url[(url.IndexOf("://", StringComparison.Ordinal) + 3)..];
        int at = rest.LastIndexOf('@');
        string[] user = at < 0 ? [] : rest[..at].Split(':', 2);
        string place = rest[(at + 1)..];
        if (!Uri.TryCreate($"postgres://{(place is ['/', ..] ? "localhost" : "")}{place}", UriKind.Absolute, out var uri)
            || uri.Host == "")
        {
            throw Unreadable("is not a valid URL");
        }

        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.DnsSafeHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
            Username = user is [{ Length: > 0 } name, ..] ? Uri.UnescapeDataString(name) : null,
            Password = user is [_, var password] ? Uri.UnescapeDataString(password) : null,
            ApplicationName = "ahb",
            Timeout = 10,
            CommandTimeout = 120,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        var query = HttpUtility.ParseQueryString(uri.Query);
        foreach (string? parameter in query.AllKeys)
        {
            Set(settings, parameter, query[parameter]!);
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string? parameter, string value)
    {
        string key = parameter switch
        {
            "host" or "port" or "password" or "options" or "passfile" => parameter,
            "user" => "Username",
            "dbname" => "Database",
            "sslmode" => "SSL Mode",
            "sslrootcert" => "Root Certificate",
            "connect_timeout" => "Timeout",
            _ => throw Unreadable("has a parameter other than host, port, user, password, dbname, options, passfile, "
                + "sslmode, sslrootcert and connect_timeout"),
        };
        try
        {
            settings[key] = parameter == "sslmode" ? value.Replace("-", "") : value;
        }
        catch (ArgumentException)
        {
            throw Unreadable($"has a bad value for {parameter}");
        }
    }

    private static BadInputException Unreadable(string fault) =>
        new($"--store {fault}. Write postgres://USER:PASSWORD@HOST:PORT/DATABASE.");
}
