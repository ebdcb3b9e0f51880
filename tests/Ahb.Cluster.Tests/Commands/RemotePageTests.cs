namespace Ahb.Cluster.Tests;

public sealed class RemotePageTests
{
    [Fact]
    public void From_another_host_the_live_page_is_https_alone_and_a_bare_port_is_closed()
    {
        Assert.SkipWhen(Tools.Find("curl") is null, "curl is not installed.");
        using var network = new Network("server", "laptop");
        using var sandbox = new Sandbox();
        string Link(params string[] options) => sandbox.StartProgram([.. network.On("server"), Sandbox.Tool, "seed", .. options])
            .Says("Watch it at").Errors.Split("Watch it at ")[1].Split('\n')[0];
        Child Curl(string url) => sandbox.StartProgram(
            [.. network.On("laptop"), "curl", "--silent", "--fail", "--noproxy", "*", "--cacert", "config/ahb/cluster.key", url])
                .Wait();

        string open = Link("--listen", "127.0.0.1:2552", "--web", "0.0.0.0:8443", "--store", "a.db");
        string bare = Link("--listen", "127.0.0.1:2553", "--web", "8080", "--store", "b.db");

        Assert.StartsWith($"https://{network.AddressOf("server")}:8443/?token=", open);
        Assert.Contains("ahb live", Curl(open).Succeeds().Output);
        Assert.Equal("ok\n", Curl("https://server:8443/healthz").Succeeds().Output);
        Assert.NotEqual(0, Curl("https://server:8443/").ExitCode);
        Assert.NotEqual(0, Curl(open.Replace("https:", "http:")).ExitCode);
        Assert.NotEqual(0, Curl(bare.Replace("127.0.0.1", "server")).ExitCode);
    }
}
