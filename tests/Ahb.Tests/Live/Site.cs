using System.Net;
using System.Text.RegularExpressions;

namespace Ahb.Tests;

/// <summary>The live page of a running command, at the link that it printed.</summary>
internal sealed partial class Site(Child command, string token = "") : IDisposable
{
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Eventually.Patience };

    public Uri Link { get; } = new(Invitation().Match(command.Says("Watch it at").Errors).Groups[1].Value
        .Replace("$AHB_WEB_TOKEN", Uri.EscapeDataString(token)));

    /// <summary>Asks for a path, by default with the link's token.</summary>
    public (HttpStatusCode Status, string Text) Ask(
        string path, string? query = null, string? bearer = null, HttpMethod? method = null)
    {
        using var request = new HttpRequestMessage(method ?? HttpMethod.Get, new Uri(Link, path + (query ?? Link.Query)));
        request.Headers.Authorization = bearer is null ? null : new("Bearer", bearer);
        request.Headers.Add("Prefer", "wait=1");
        using var response = _client.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        return (response.StatusCode, reader.ReadToEnd());
    }

    /// <summary>Asks again and again until the answer has this text.</summary>
    public string Until(string path, string text)
    {
        string answer = "";
        Eventually.Until(() => (answer = Ask(path).Text).Contains(text, StringComparison.Ordinal), () =>
            $"'{text}' in:\n{answer}");
        return answer;
    }

    public void Dispose() => _client.Dispose();

    [GeneratedRegex(@"Watch it at (\S+)")]
    private static partial Regex Invitation();
}
