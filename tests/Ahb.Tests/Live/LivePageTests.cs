namespace Ahb.Tests;

public sealed class LivePageTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task The_page_follows_a_sweep_and_shows_the_report_so_far()
    {
        await using var browser = await Browser.StartAsync();
        var run = _sandbox.Start("run", _sandbox.Write("s.toml", Studies.Lasting(5000, 100_000)), "--jobs", "1", "--web", "0");
        using var site = new Site(run);
        var page = browser.Page;

        await page.GoToAsync(site.Link.AbsoluteUri);
        int first = await page.EvaluateExpressionAsync<int>("document.querySelector('progress').value");
        await page.WaitForFunctionAsync("first => document.querySelector('progress').value > first", first);
        await browser.UntilTextAsync("#studies", " left");
        await browser.UntilTextAsync("#nodes", $":{run.Id}");
        await browser.UntilTextAsync("#jobs", "ahb, noise 0.0001, repetition");
        await browser.UntilTextAsync("#answers", "ahb with β = 0.9");
        await page.ClickAsync("a[target=report]");
        await page.WaitForFunctionAsync("() => frames.report.document.body?.dataset.ready");

        Assert.Contains("Unfinished", await page.EvaluateExpressionAsync<string>("frames.report.document.body.innerText"));
        Assert.Empty(browser.Complaints);
        Assert.All(browser.Requests.Where(url => url.StartsWith("http", StringComparison.Ordinal)),
            url => Assert.Equal(site.Link.Authority, new Uri(url).Authority));
        run.Kill();
        await browser.UntilTextAsync("#lost", "ahb does not answer");
    }

    [Fact]
    public async Task A_seeds_page_shows_failures_and_names_as_text_and_every_link_works()
    {
        const string Name = "50% & #1 ü {{style}}";
        await using var browser = await Browser.StartAsync();
        var seed = _sandbox.Start("seed", "--listen", "127.0.0.1:0", "--web", "127.0.0.1:0");
        using var site = new Site(seed);
        string address = seed.Errors.Split("Listening on ")[1].Split(".\n")[0], plugin = Sandbox.Plugin("Ahb.TestPlugin");
        await browser.Page.GoToAsync(site.Link.AbsoluteUri);
        await browser.UntilTextAsync("#studies", "None yet");

        _sandbox.Run("run", "--cluster", address, "--detach", "--plugin", plugin, _sandbox.Write("s.toml", $$"""
            name = "{{Name}}"
            problem = { kind = "cube", fault = ["none", "fails"] }
            noise.relative = 0.1
            method.kind = "ahb"
            """));
        await browser.UntilTextAsync("#notices", "No worker has joined");
        _sandbox.Start("worker", "--join", address, "--jobs", "1", "--plugin", plugin);
        await browser.UntilTextAsync("#studies", "finished, 2 of 2 jobs, 1 failed");

        Assert.Equal([Name], await browser.TextsAsync("#studies dt"));
        Assert.Contains("<script>alert(1)</script>", Assert.Single(await browser.TextsAsync("#failures .reason")));
        Assert.Equal(Enumerable.Repeat(200, 28), await browser.Page.EvaluateExpressionAsync<int[]>(
            "Promise.all([...document.links].map(link => fetch(link.href).then(answer => answer.status)))"));
        Assert.Equal(_sandbox.Run("export", Name).Output, site.Ask($"studies/{Uri.EscapeDataString(Name)}/runs.csv").Text);
        Assert.Empty(browser.Complaints);
        seed.Signal("TERM");
        seed.Succeeds();
    }
}
