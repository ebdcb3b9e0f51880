namespace Ahb.Cluster.Tests;

public class PostgresTests
{
    [Fact]
    public void A_study_outlasts_its_client_and_a_crash_of_PostgreSQL()
    {
        using var postgres = new Postgres();
        using var lab = new Lab();
        var seed = lab.Seed("--store", postgres.Url, "--verbose");
        var client = lab.Client("run", "s.toml").Says("to run");
        client.Signal("INT");
        Assert.Contains("The study goes on", client.EndsWith(130).Errors);
        lab.UntilMidStudy(lab.Worker());

        postgres.Stop();
        lab.Until(status => status.Studies[0].StoreFaultIsTransient);
        postgres.Start();

        lab.Until(status => status.Studies[0].State == StudyState.Finished);
        Lab.AssertSameAsOneProcess(Row.Parse(lab.Client("export", "s").Succeeds().Output));
        Lab.AssertSameAsOneProcess(Row.Parse(lab.Sandbox.Run("export", "s", "--store", postgres.Url).Output));
        Assert.Contains("Another ahb process", lab.Sandbox.Start("run", "s.toml", "--store", postgres.Url).EndsWith(1).Errors);
        Assert.DoesNotContain("s3cr", seed.Errors);
    }

    [Fact]
    public void A_plain_run_stores_there_and_no_error_shows_the_password()
    {
        using var postgres = new Postgres();
        using var sandbox = new Sandbox();
        sandbox.Write("s.toml", Studies.Small(top: "repetitions = 3"));
        string Refusal(int exitCode, params string[] store) =>
            sandbox.Start(["run", "s.toml", "--verbose", .. store]).EndsWith(exitCode).Errors;

        sandbox.Run("run", "s.toml", "--store", postgres.Url);
        (string Errors, string Expected)[] refusals =
        [
            (Refusal(1, "--store", postgres.Url + "x"), "createdb"),
            (Refusal(1, "--store", postgres.Url.Replace("w#rd", "wrong")), "password authentication failed"),
            (Refusal(1, "--store", $"postgres://ahb:s3cr@{Lab.FreeAddress()}/ahb"), "does not answer"),
            (Refusal(2, "--store", "postgres://ahb:s3cr@host:port/ahb"), "not a valid URL"),
            (Refusal(2, "--store", "mysql://ahb:s3cr@host/ahb"), "unknown kind"),
            (Refusal(2, "--stor", postgres.Url), "--stor"),
            (Refusal(1, "--store", $"postgres://127.0.0.1:{postgres.Port}/ahb?user=ahb&password=a@s3cr"),
                "authentication failed"),
            (Refusal(2, "--store", $"host={sandbox.Folder}", "password=a", "s3cr"), "in quotes"),
            (Refusal(2, $"--cluster={postgres.Url}"), "out of place"),
        ];

        Assert.Contains("3 already stored", sandbox.Run("run", "s.toml", "--store", postgres.Url).Errors);
        Assert.All(refusals, refusal => Assert.Contains(refusal.Expected, refusal.Errors));
        Assert.All(refusals, refusal => Assert.DoesNotContain("s3cr", refusal.Errors));
    }

    [Fact]
    public void Sockets_lists_of_hosts_and_the_environment_reach_the_server_and_TLS_is_never_left_out()
    {
        Assert.SkipWhen(Tools.Find("openssl") is null, "openssl is not installed.");
        using var postgres = new Postgres();
        using var sandbox = new Sandbox();
        sandbox.Write("s.toml", Studies.Small());
        (sandbox.Environment["HOME"], sandbox.Environment["PGPORT"]) = (sandbox.Folder, $"{postgres.Port}");
        (sandbox.Environment["PGHOST"], sandbox.Environment["PGUSER"]) = ("127.0.0.1", "ahb");
        sandbox.Environment["PGPASSFILE"] = sandbox.Write("passwords", $"*:*:ahb:ahb:{Postgres.Password}\n");
        Child Export(string store, params string[] variables) =>
            sandbox.StartProgram(["env", .. variables, Sandbox.Tool, "export", "s", "--store", store]);

        sandbox.Run("run", "s.toml", "--store", $"postgres://{Lab.FreeAddress()},127.0.0.1:{postgres.Port}/ahb");
        Child[] plain =
        [
            Export($"postgres://{Uri.EscapeDataString(postgres.SocketFolder)}/ahb", "PGSSLMODE=require").Succeeds(),
            Export($"dbname=ahb password={Postgres.Password}", "PGTARGETSESSIONATTRS=read-write", "PGPASSFILE=none").Succeeds(),
        ];
        Assert.Contains("No SSL", Export("postgres://", "PGSSLMODE=verify-full").EndsWith(1).Errors);
        Assert.Contains("cannot be opened", Export("postgres://", "PGPASSFILE=none").EndsWith(1).Errors);
        Assert.Contains("No suitable host", Export("target_session_attrs=standby").EndsWith(1).Errors);

        string[] verified = ["PGSSLMODE=verify-full", $"PGSSLROOTCERT={postgres.OfferTls()}"];
        Assert.All([.. plain, Export("host=localhost", verified).Succeeds()], export => Assert.Single(Row.Parse(export.Output)));
        Assert.Contains("cannot be trusted", Export("host=127.0.0.1", verified).EndsWith(1).Errors);
        Assert.Contains("cannot be trusted", Export("host=localhost", verified[0]).EndsWith(1).Errors);
    }

    [Fact]
    public void A_reader_leaves_the_format_and_a_writer_raises_it()
    {
        const string Format = "SELECT format_version FROM ahb_store";
        using var postgres = new Postgres();
        using var sandbox = new Sandbox();
        sandbox.Run("run", sandbox.Write("s.toml", Studies.Small()), "--store", postgres.Url);
        postgres.Ask("UPDATE ahb_store SET format_version = 1");

        Assert.Single(Row.Parse(sandbox.Run("export", "s", "--store", postgres.Url).Output));
        Assert.Equal("1", postgres.Ask(Format));

        sandbox.Write("s.toml", Studies.Small(top: "repetitions = 2"));
        Assert.Contains("1 already stored", sandbox.Run("run", "s.toml", "--store", postgres.Url).Errors);
        Assert.Equal($"{Seed.Store.FormatVersion}", postgres.Ask(Format));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_writer_whose_lock_another_took_stops_and_says_why(bool otherHasLeft)
    {
        using var postgres = new Postgres();
        using var sandbox = new Sandbox();
        sandbox.Write("s.toml", Studies.Lasting(10_000, 100_000));
        var run = sandbox.Start("run", "s.toml", "--jobs", "1", "--store", postgres.Url).Says("to run");
        using var other = new Seed.StoreAccess(Seed.Store.At(postgres.Url));

        run.Signal("STOP");
        postgres.Ask("SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'");
        Eventually.Until(other.TryAcquire, () => "the lock");
        if (otherHasLeft)
        {
            other.Dispose();
        }

        run.Signal("CONT");

        Assert.Contains("lost its lock", run.EndsWith(1).Errors);
        Assert.Null(other.Store.Loss);
    }
}
