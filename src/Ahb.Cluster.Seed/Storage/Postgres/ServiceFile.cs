using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>libpq's pg_service.conf: sets of parameters under a [name].</summary>
internal static class ServiceFile
{
    /// <summary>The parameters of a service, from the first file that has it.</summary>
    public static (string Path, List<(string, string)> Entries) Find(string service, LibpqEnvironment environment)
    {
        string[] systemFolders = environment["PGSYSCONFDIR"] is { } folder ? [folder] : ["/etc/postgresql-common", "/etc"];
        string[] paths =
        [
            environment["PGSERVICEFILE"] ?? Path.Combine(environment.Home, ".pg_service.conf"),
            .. systemFolders.Select(system => Path.Combine(system, "pg_service.conf")),
        ];
        if (environment["PGSERVICEFILE"] is { } named && !File.Exists(named))
        {
            throw new BadInputException($"PGSERVICEFILE names {named}, which does not exist. Correct it, or unset it.");
        }

        foreach (string path in paths.Where(File.Exists))
        {
            if (Read(path, service) is { } entries)
            {
                return (path, entries);
            }
        }

        throw new BadInputException($"The PostgreSQL service \"{service}\" is in none of {string.Join(", ", paths)}. "
            + "Add it there, or correct PGSERVICE or service in --store.");
    }

    private static List<(string, string)>? Read(string path, string service)
    {
        var section = File.ReadLines(path).Select((line, index) => (Text: line.Trim(), Number: index + 1))
            .SkipWhile(line => !line.Text.StartsWith($"[{service}]", StringComparison.Ordinal))
            .Where(line => line.Text is not ("" or ['#', ..]))
            .ToList();
        return section.Count == 0 ? null : [.. section.Skip(1).TakeWhile(line => line.Text[0] != '[').Select(line =>
            line.Text.Split('=', 2) is [var keyword and not "service", var value] && LibpqParameters.IsKeyword(keyword)
                ? (keyword, value)
                : throw new BadInputException($"{path}, line {line.Number}: write one of libpq's parameters as keyword=value, "
                    + "with no space before the =. Nested services and LDAP are not supported."))];
    }
}
