using System.Text.RegularExpressions;
using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>A connection's parameters in libpq's order of rank: the location, its service, the environment.</summary>
internal sealed partial class LibpqParameters
{
    private static readonly Dictionary<string, string?> Variables = new()
    {
        ["host"] = "PGHOST",
        ["hostaddr"] = "PGHOSTADDR",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["user"] = "PGUSER",
        ["password"] = "PGPASSWORD",
        ["passfile"] = "PGPASSFILE",
        ["service"] = "PGSERVICE",
        ["options"] = "PGOPTIONS",
        ["application_name"] = "PGAPPNAME",
        ["fallback_application_name"] = null,
        ["client_encoding"] = "PGCLIENTENCODING",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
        ["load_balance_hosts"] = "PGLOADBALANCEHOSTS",
        ["keepalives"] = null,
        ["keepalives_idle"] = null,
        ["keepalives_interval"] = null,
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
        ["replication"] = null,
        ["min_protocol_version"] = "PGMINPROTOCOLVERSION",
        ["max_protocol_version"] = "PGMAXPROTOCOLVERSION",
        ["require_auth"] = "PGREQUIREAUTH",
        ["requirepeer"] = "PGREQUIREPEER",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["sslmode"] = "PGSSLMODE",
        ["requiressl"] = "PGREQUIRESSL",
        ["sslnegotiation"] = "PGSSLNEGOTIATION",
        ["sslcompression"] = "PGSSLCOMPRESSION",
        ["sslcert"] = "PGSSLCERT",
        ["sslcertmode"] = "PGSSLCERTMODE",
        ["sslkey"] = "PGSSLKEY",
        ["sslpassword"] = null,
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcrl"] = "PGSSLCRL",
        ["sslcrldir"] = "PGSSLCRLDIR",
        ["sslsni"] = "PGSSLSNI",
        ["ssl_min_protocol_version"] = "PGSSLMINPROTOCOLVERSION",
        ["ssl_max_protocol_version"] = "PGSSLMAXPROTOCOLVERSION",
        ["gssencmode"] = "PGGSSENCMODE",
        ["gssdelegation"] = "PGGSSDELEGATION",
        ["gsslib"] = "PGGSSLIB",
        ["krbsrvname"] = "PGKRBSRVNAME",
    };

    private readonly Dictionary<string, (string Value, string Origin)> _values = [];

    public LibpqParameters(IEnumerable<(string Keyword, string Value)> given, LibpqEnvironment environment)
    {
        // Within a location the last mention counts, and within a service the first.
        AddMissing(given.Reverse(), "--store");
        AddVariable("service", environment);
        if (this["service"] is { } service)
        {
            var (path, entries) = ServiceFile.Find(service, environment);
            AddMissing(entries, path);
        }

        foreach (string keyword in Variables.Keys.OrderBy(keyword => keyword == "requiressl"))
        {
            AddVariable(keyword, environment);
        }
    }

    /// <summary>A parameter's value. An empty one asks for the default.</summary>
    public string? this[string keyword] => _values.GetValueOrDefault(keyword).Value is { Length: > 0 } value ? value : null;

    public static bool IsKeyword(string word) => Variables.ContainsKey(word);

    /// <summary>An error that names a parameter and where it was set, but never its value.</summary>
    public BadInputException Refuse(string keyword, string fault) => new($"{_values[keyword].Origin} {fault}");

    private void AddMissing(IEnumerable<(string Keyword, string Value)> entries, string place)
    {
        foreach (var (keyword, value) in entries)
        {
            Add(keyword, value, IsKeyword(keyword) ? $"{keyword} in {place}" : throw new BadInputException(
                $"{place} has a parameter that PostgreSQL does not know. Use libpq's names, such as host, port, dbname, user, "
                + "password and sslmode. In a URL, write %3F for a ? and %26 for an & in the password."));
        }
    }

    private void AddVariable(string keyword, LibpqEnvironment environment)
    {
        if (Variables[keyword] is { } variable && environment[variable] is { } value)
        {
            Add(keyword, value, variable);
        }
    }

    private void Add(string keyword, string value, string origin)
    {
        // Hosts, users and databases are named in messages, ours and the server's.
        if (keyword is not ("password" or "sslpassword") && Secret().IsMatch(value))
        {
            throw new BadInputException($"{origin} runs on into a password or a URL. Separate keywords by spaces, and a "
                + "URL's parameters by ? and &.");
        }

        if (keyword == "requiressl")
        {
            (keyword, value) = ("sslmode", value.StartsWith('1') ? "require" : "prefer");
        }

        _values.TryAdd(keyword, (value, origin));
    }

    [GeneratedRegex(@"(password|pwd)\s*=|://", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
