using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Ahb.Tests;

/// <summary>One page in headless Chromium, which can resolve no host name.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private readonly IBrowser _browser;

    private Browser(IBrowser browser, IPage page)
    {
        _browser = browser;
        Page = page;
        page.DefaultTimeout = (int)Eventually.Patience.TotalMilliseconds;
        page.PageError += (_, error) => Complaints.Enqueue(error.Message);
        page.Request += (_, request) => Requests.Enqueue(request.Request.Url);
        page.Dialog += (_, dialog) => Complaints.Enqueue($"A dialog opened: {dialog.Dialog.Message}");
        page.Console += (_, line) =>
        {
            if (line.Message.Type == ConsoleType.Error)
            {
                Complaints.Enqueue(line.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Complaints { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Browser> StartAsync()
    {
        string? chromium = Tools.Find("chromium", "chromium-browser", "google-chrome");
        Assert.SkipWhen(chromium is null, "Chromium is not installed.");
        string[] arguments =
            ["--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"", "--disable-component-update", "--no-proxy-server"];
        var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args = Environment.IsPrivilegedProcess ? [.. arguments, "--no-sandbox"] : arguments,
            DefaultViewport = new() { Width = 1280, Height = 900 },
            Timeout = (int)Eventually.Patience.TotalMilliseconds,
        });
        return new(browser, await browser.NewPageAsync());
    }

    /// <summary>Opens a report without a network, and waits until it is drawn.</summary>
    public static async Task<Browser> OpenReportAsync(string path, int width = 1280, int height = 900)
    {
        var browser = await StartAsync();
        await browser.Page.SetViewportAsync(new() { Width = width, Height = height });
        await browser.Page.SetOfflineModeAsync(true);
        await browser.Page.GoToAsync(new Uri(path).AbsoluteUri);
        await browser.UntilReportIsDrawnAsync();
        return browser;
    }

    public async Task UntilReportIsDrawnAsync()
    {
        while (Complaints.IsEmpty && !await Page.EvaluateExpressionAsync<bool>("!!document.body.dataset.ready"))
        {
            await Task.Delay(50);
        }

        Assert.Empty(Complaints);
    }

    public Task UntilTextAsync(string selector, string text) =>
        Page.WaitForFunctionAsync("(s, text) => document.querySelector(s).textContent.includes(text)", selector, text);

    public Task<string[]> TextsAsync(string selector) =>
        Page.EvaluateFunctionAsync<string[]>(
            "s => [...document.querySelectorAll(s)].map(node => node.textContent.trim())", selector);

    public async ValueTask DisposeAsync() => await _browser.DisposeAsync();
}
