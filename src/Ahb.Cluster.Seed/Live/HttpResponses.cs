using Microsoft.AspNetCore.Http;

namespace Ahb.Cluster.Seed;

/// <summary>What the live page's routes share in their answers.</summary>
internal static class HttpResponses
{
    public const string Html = "text/html; charset=utf-8";

    /// <summary>Answers with a line of plain text.</summary>
    public static Task SayAsync(this HttpResponse response, int status, string line)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(line + "\n");
    }
}
