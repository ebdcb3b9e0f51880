using Ahb.Cluster.Seed;
using Npgsql;

namespace Ahb.Cluster.Tests;

/// <summary>Reads locations and connects to nothing. The home and socket folders are the test's own.</summary>
public sealed class PostgresUrlTests : IDisposable
{
    private readonly Sandbox _home = new();

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData("postgres://u:p@h:1/d", "", "u@h:1/d", "p")]
    [InlineData("postgres://u:p@a/b#c?d@h/d?sslmode=prefer", "", "u@h:5432/d", "p@a/b#c?d")]
    [InlineData("postgres://u@h/d?password=a@b", "", "u@h:5432/d", "a@b")]
    [InlineData("postgres://h:1?password=a@b/c&user=u@x", "", "u@x@h:1/u@x", "a@b/c")]
    [InlineData("postgres://u@h/d+e@f?password=a+b%26c#d", "", "u@h:5432/d+e@f", "a+b&c#d")]
    [InlineData("postgresql://u@%2Fsome%2Ffolder:1/d", "", "u@%2Fsome%2Ffolder:1/d", null)]
    [InlineData("postgres://u@h/d?host=/some/folder&port=1", "", "u@%2Fsome%2Ffolder:1/d", null)]
    [InlineData("postgres://u@a:1,[::1]:2,c/d", "PGPORT=9", "u@a:1,[::1]:2,c:5432/d", null)]
    [InlineData("postgres://u@[::1]/d", "PGPORT=9", "u@[::1]:9/d", null)]
    [InlineData("postgres://", "PGHOST=a,b PGPORT=9 PGUSER=u PGDATABASE=d PGPASSWORD=p", "u@a:9,b:9/d", "p")]
    [InlineData("postgres://u:p@h:1/d", "PGHOST=x PGPORT=9 PGUSER=x PGDATABASE=x PGPASSWORD=x", "u@h:1/d", "p")]
    [InlineData(@" host = h user=x user=u password='a \'b\\' dbname=d\ e ", "", "u@h:5432/d e", @"a 'b\")]
    [InlineData("connect_timeout=3 host=h hostaddr=127.0.0.2 user=u password=a;b=\"c", "", "u@127.0.0.2:5432/u", "a;b=\"c")]
    public void A_location_is_read_as_libpq_reads_it(string location, string variables, string name, string? password)
    {
        var settings = Parse(location, variables);

        Assert.True(PostgresUrl.Matches(location));
        Assert.Equal($"postgres://{name}", new PostgresStore(settings).Name);
        Assert.Equal(password, new NpgsqlConnectionStringBuilder(settings.ConnectionString).Password);
    }

    [Theory]
    [InlineData("postgres://u:s3cr/d", "", "not a valid URL")]
    [InlineData("postgres:/u:s3cr@h/d", "", "not a valid URL")]
    [InlineData("postgres://h/d?passwrd=a@s3cr", "", "does not know")]
    [InlineData("postgres://h/d?password=a&s3cr", "", "not a valid URL")]
    [InlineData("postgres://h/d&password=s3cr", "", "dbname in --store runs on")]
    [InlineData("Host=h;Password=s3cr", "", "does not know")]
    [InlineData("Server=h;Pwd=s3cr", "", "does not know")]
    [InlineData("host=h user= password=s3cr", "", "user in --store runs on")]
    [InlineData("host=h password=a s3cr", "", "single quotes")]
    [InlineData("host=h password='s3cr", "", "single quotes")]
    [InlineData("host=u:s3cr@h", "", "host in --store")]
    [InlineData("host=a,b,c port=1,2", "", "one for each host")]
    [InlineData("host=h", "PGPORT=s3cr", "PGPORT must be a number")]
    [InlineData("host=h", "PGSSLMODE=verify", "PGSSLMODE has a bad value")]
    [InlineData("host=h", "PGSSLMODE=verify-ca", "PGSSLMODE needs the certificate")]
    [InlineData("host=h", "PGSSLMODE=verify-full PGSSLROOTCERT=absent", "PGSSLROOTCERT names a file")]
    [InlineData("host=h sslmode=require", "PGSSLROOTCERT=system", "too weak")]
    [InlineData("host=h", "PGSSLCRL=list", "PGSSLCRL asks for what ahb cannot do")]
    [InlineData("host=h", "PGSSLMINPROTOCOLVERSION=TLSv1.3", "PGSSLMINPROTOCOLVERSION asks")]
    [InlineData("host=h", "PGREQUIREAUTH=guess", "PGREQUIREAUTH has a bad value")]
    [InlineData("host=h", "PGSERVICE=absent", "is in none of")]
    public void What_cannot_be_honoured_is_refused_by_name_and_without_the_password(string location, string variables, string why)
    {
        string message = Assert.Throws<BadInputException>(() => Parse(location, variables)).Message;

        Assert.True(PostgresUrl.Matches(location));
        Assert.Contains(why, message);
        Assert.DoesNotContain("s3cr", message);
    }

    [Theory]
    [InlineData("results/ahb.db")]
    [InlineData("tau=1.1/ahb.db")]
    [InlineData("./port=1.db")]
    [InlineData("postgres.db")]
    public void A_path_stays_a_path(string location) => Assert.False(PostgresUrl.Matches(location));

    [Theory]
    [InlineData("host=h", "", false, SslMode.Prefer)]
    [InlineData("host=h", "PGREQUIRESSL=1", false, SslMode.Require)]
    [InlineData("host=h", "PGREQUIRESSL=0 PGSSLMODE=verify-full", true, SslMode.VerifyFull)]
    [InlineData("postgres://h?ssl=true", "PGSSLMODE=disable", true, SslMode.VerifyCA)]
    [InlineData("host=h", "PGSSLROOTCERT=system", false, SslMode.VerifyFull)]
    [InlineData("host=/folder", "PGSSLMODE=require", false, SslMode.Disable)]
    [InlineData("host=/folder,h", "PGSSLMODE=require", false, SslMode.Require)]
    public void The_mode_of_TLS_is_that_of_libpq(string location, string variables, bool hasRoot, SslMode expected)
    {
        _home.Write(hasRoot ? ".postgresql/root.crt" : "other", "");

        Assert.Equal(expected, Parse(location, variables).SslMode);
    }

    [Fact]
    public void A_service_ranks_between_the_location_and_the_environment()
    {
        _home.Write(".pg_service.conf", "[other]\nuser=x\n[lab]\r\n# ours\n  host=h\nport=1\n\ndbname=x\n[last]\nuser=x\n");

        Assert.Equal(
            "postgres://u@h:1/d", new PostgresStore(Parse("dbname=d", "PGSERVICE=lab PGHOST=x PGPORT=9 PGUSER=u")).Name);
    }

    [Fact]
    public void Without_a_host_it_is_the_local_socket_which_the_password_file_calls_localhost()
    {
        _home.Write(".s.PGSQL.1", "");
        _home.Write(".pgpass", "#localhost:*:*:*:x\nshort:line\nlocalhost:2:*:u:x\nlocalhost:*:d:u:a\\:b\n*:*:*:*:x\n");

        var local = Parse("postgres://u@:1/d");

        Assert.Equal((_home.Folder, "a:b"), (local.Host, local.Password));
        Assert.Equal("localhost", Parse("postgres://u@:2/d").Host);
    }

    private NpgsqlConnectionStringBuilder Parse(string location, string variables = "")
    {
        var set = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Append($"PGSYSCONFDIR={_home.Folder}")
            .Select(variable => variable.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        return PostgresUrl.Parse(location, new(set.GetValueOrDefault, _home.Folder, _home.Folder));
    }
}
