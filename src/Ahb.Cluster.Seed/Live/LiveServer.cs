using Ahb.Sweep;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ahb.Cluster.Seed;

/// <summary>The web server behind --web.</summary>
public sealed class LiveServer : IAsyncDisposable
{
    private static readonly TimeSpan DownloadPatience = TimeSpan.FromSeconds(5);

    private readonly StatusFeed _feed = new();
    private readonly LiveRoutes _routes;
    private readonly WebApplication _server;

    private LiveServer(WebAddress address, Func<string, CancellationToken, Task<StudyResults>> read)
    {
        Address = address;
        _routes = new(address, _feed, new Downloads(read));
        _server = Build(address);
        _server.Run(_routes.AnswerAsync);
    }

    public WebAddress Address { get; }

    /// <param name="address">Where to listen.</param>
    /// <param name="read">Reads a study's results by its name.</param>
    public static async Task<LiveServer> StartAsync(WebAddress address, Func<string, CancellationToken, Task<StudyResults>> read)
    {
        var live = new LiveServer(address, read);
        await live._server.StartAsync();
        return live;
    }

    /// <summary>Shows this coordinator from now on.</summary>
    public void Follow(CoordinatorClient coordinator) => _feed.Follow(coordinator);

    /// <summary>Keeps the present status as the last. The coordinator must still be running.</summary>
    public Task EndAsync() => _feed.EndAsync();

    public async ValueTask DisposeAsync()
    {
        await _routes.UntilEndIsSeenAsync();
        using var deadline = new CancellationTokenSource(DownloadPatience);
        await _server.StopAsync(deadline.Token);
        await _server.DisposeAsync();
    }

    // The empty builder reads no settings from files or the environment, and logs nothing.
    private static WebApplication Build(WebAddress address)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(address.Local, socket =>
            {
                if (address.Certificate is { } certificate)
                {
                    socket.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = certificate });
                }
            });
        });
        return builder.Build();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the command.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
