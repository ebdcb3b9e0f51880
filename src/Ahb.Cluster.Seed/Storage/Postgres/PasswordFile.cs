using System.Text.RegularExpressions;

namespace Ahb.Cluster.Seed;

/// <summary>
/// libpq's .pgpass, with lines of host:port:database:user:password. Npgsql reads it too, but knows a server only by the
/// address that it connects to, and fails on lines that libpq passes over.
/// </summary>
internal static partial class PasswordFile
{
    public static string? Find(string path, params string[] hostPortDatabaseUser) => !File.Exists(path) ? null :
        File.ReadLines(path)
            .Select(line => Entry().Match(line).Groups["field"].Captures.Select(field => field.Value).ToList())
            .Where(fields => fields.Count == 5
                && fields.Zip(hostPortDatabaseUser, (field, wanted) => field == "*" || Unescape(field) == wanted)
                    .All(fits => fits))
            .Select(fields => Unescape(fields[4]))
            .FirstOrDefault();

    private static string Unescape(string field) => Escape().Replace(field, "$1");

    [GeneratedRegex(@"^(?!#)((?<field>(\\.|[^:\\])*):){4}(?<field>(\\.|[^:])*)")]
    private static partial Regex Entry();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
