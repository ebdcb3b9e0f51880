using System.Text.RegularExpressions;
using Ahb.Sweep;
using Npgsql;

namespace Ahb.Cluster.Seed;

/// <summary>
/// Reads libpq's two forms of a location: a URL, and "host=… dbname=…". No message repeats any of the text, since a
/// slip of the pen can put a password anywhere in it.
/// </summary>
internal static partial class PostgresUrl
{
    /// <summary>Whether a location is meant for PostgreSQL, even if it is miswritten. It must not become a file's name.</summary>
    public static bool Matches(string location) =>
        Scheme().IsMatch(location)
        || (location.Split('=', 2) is [var keyword, _] && LibpqParameters.IsKeyword(keyword.Trim().ToLowerInvariant()))
        || PasswordKeyword().IsMatch(location);

    public static NpgsqlConnectionStringBuilder Parse(string location) => Parse(location, LibpqEnvironment.OfProcess);

    public static NpgsqlConnectionStringBuilder Parse(string location, LibpqEnvironment environment)
    {
        var given = Scheme().Match(location) is { Success: true } scheme
            ? ReadUrl(location[scheme.Length..])
            : ReadKeywords(location);
        return PostgresSettings.From(new LibpqParameters(given, environment), environment);
    }

    private static List<(string, string)> ReadUrl(string afterScheme)
    {
        if (!afterScheme.StartsWith("//", StringComparison.Ordinal))
        {
            throw NoUrl();
        }

        // A password may hold a raw @, / or ?, before the host or in the query. So the query begins at the first ? that
        // has a parameter behind it, and the host after the last @ before that.
        int query = QueryStart().Match(afterScheme) is { Success: true } start ? start.Index : afterScheme.Length;
        string address = afterScheme[2..query];
        int at = address.LastIndexOf('@');
        if (at >= 0 && !address[..at].Contains(':'))
        {
            // There is no password, so an @ behind a slash belongs to the database's name.
            at = address.Split('/')[0].LastIndexOf('@');
        }

        string[] user = address[..Math.Max(at, 0)].Split(':', 2);
        string[] place = address[(at + 1)..].Split('/', 2);
        var servers = place[0].Split(',').Select(server => Server().Match(server) is { Success: true } parts
            ? (Host: parts.Groups["host"].Value, Port: parts.Groups["port"].Value)
            : throw NoUrl()).ToList();
        (string Keyword, string Value)[] parts =
        [
            ("user", user[0]),
            ("password", user.ElementAtOrDefault(1) ?? ""),
            ("host", string.Join(',', servers.Select(server => server.Host))),
            ("port", string.Join(',', servers.Select(server => server.Port))),
            ("dbname", place.ElementAtOrDefault(1) ?? ""),
        ];
        return
        [
            .. parts.Where(part => part.Value != "").Select(part => (part.Keyword, Uri.UnescapeDataString(part.Value))),
            .. afterScheme[Math.Min(query + 1, afterScheme.Length)..].Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(ReadParameter),
        ];
    }

    // Unlike in a web form, + stands for itself.
    private static (string, string) ReadParameter(string parameter) => parameter.Split('=', 2) switch
    {
        ["ssl", "true"] => ("sslmode", "require"),
        [var keyword, var value] => (Uri.UnescapeDataString(keyword), Uri.UnescapeDataString(value)),
        _ => throw NoUrl(),
    };

    private static List<(string, string)> ReadKeywords(string text)
    {
        var pairs = KeywordAndValue().Matches(text.TrimStart());
        return pairs.Sum(pair => pair.Length) == text.TrimStart().Length
            ? [.. pairs.Select(pair => (pair.Groups["keyword"].Value, Escape().Replace(pair.Groups["value"].Value, "$1")))]
            : throw new BadInputException("--store is not a valid list of PostgreSQL's keywords. Write "
                + "\"host=HOST dbname=DATABASE user=USER\", with single quotes around a value that has spaces.");
    }

    private static BadInputException NoUrl() => new("--store is not a valid URL. Write "
        + "postgres://USER:PASSWORD@HOST:PORT/DATABASE, with %3F for a ? and %26 for an & in the password.");

    [GeneratedRegex(@"^\s*postgres(ql)?:", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"[\s;?&](password|pwd)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex PasswordKeyword();

    [GeneratedRegex(@"\?([^@]*(=|$)|.*password=)")]
    private static partial Regex QueryStart();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex Server();

    [GeneratedRegex(@"\G(?<keyword>[^\s=]+)\s*=(?>\s*)('(?<value>(\\.|[^'\\])*)'|(?!')(?<value>(?>(\\.|[^\s\\])*)))\s*")]
    private static partial Regex KeywordAndValue();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
