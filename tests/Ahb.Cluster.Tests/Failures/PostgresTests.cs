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
        lab.Until(status => status.Studies[0].StoreFaultMayPass);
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
        ];

        Assert.Contains("3 already stored", sandbox.Run("run", "s.toml", "--store", postgres.Url).Errors);
        Assert.All(refusals, refusal => Assert.Contains(refusal.Expected, refusal.Errors));
        Assert.All(refusals, refusal => Assert.DoesNotContain("s3cr", refusal.Errors));
    }
}
