using static System.Net.HttpStatusCode;

namespace Ahb.Tests;

public sealed class LiveRouteTests : IDisposable
{
    private const string Token = "a token of one's own";

    private readonly Sandbox _sandbox = new();

    public LiveRouteTests() => _sandbox.Write("s.toml", Studies.Small(top: "repetitions = 3"));

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Everything_but_the_health_check_needs_the_token_and_nothing_can_be_changed()
    {
        _sandbox.Run("run", _sandbox.Write("other.toml", Studies.Small().Replace("\"s\"", "\"other\"")));
        _sandbox.Environment["AHB_WEB_TOKEN"] = Token;
        var run = RunWithoutWorkers();
        using var site = new Site(run, Token);

        Assert.StartsWith("http://127.0.0.1:", site.Link.AbsoluteUri);
        Assert.Contains("/?token=$AHB_WEB_TOKEN\n", run.Errors);
        Assert.Equal((OK, "ok\n"), site.Ask("healthz", query: ""));
        Assert.All(["/", "metrics", "studies/s/report.html", "studies/s/runs.csv"], path =>
        {
            Assert.All(["", "?token=", "?token=wrong", site.Link.Query[..^1]], query =>
                Assert.Equal(Unauthorized, site.Ask(path, query).Status));
            Assert.Equal(OK, site.Ask(path).Status);
            Assert.Equal(OK, site.Ask(path, query: "", bearer: Token).Status);
            Assert.Equal(MethodNotAllowed, site.Ask(path, method: HttpMethod.Post).Status);
        });
        Assert.All(["nothing", "studies/other/runs.csv", "studies/s/ahb.db"], path =>
            Assert.Equal(NotFound, site.Ask(path).Status));
    }

    [Fact]
    public void Metrics_follow_a_run_and_a_watcher_sees_its_end()
    {
        var run = RunWithoutWorkers();
        using var site = new Site(run);

        string[] metrics = site.Ask("metrics").Text.Split('\n');
        _sandbox.Start("worker", "--join", run.Errors.Split("--join ")[1].Split('\n')[0], "--jobs", "1");

        Assert.Contains("ahb_study_jobs{study=\"s\"} 3", metrics);
        Assert.Contains("ahb_study_jobs_done{study=\"s\"} 0", metrics);
        Assert.Contains("ahb_workers 0", metrics);
        Assert.Contains("finished, 3 of 3 jobs", site.Until("/", "The run has ended"));
        run.Succeeds();
    }

    [Theory]
    [InlineData("", "--web 70000", "is no address")]
    [InlineData("", "--web 0 --detach --cluster 127.0.0.1:1", "does not apply with --detach")]
    [InlineData("short", "--web 0", "easy to guess")]
    public void A_bad_option_is_refused_before_any_work(string token, string options, string message)
    {
        _sandbox.Environment["AHB_WEB_TOKEN"] = token;

        Assert.Contains(message, _sandbox.Start(["run", "s.toml", .. options.Split(' ')]).EndsWith(2).Errors);
        Assert.False(Directory.Exists(_sandbox.PathOf("results")));
    }

    private Child RunWithoutWorkers() => _sandbox.Start("run", "s.toml", "--listen", "127.0.0.1:0", "--jobs", "0", "--web", "0");
}
