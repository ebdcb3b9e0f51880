using System.Runtime.Serialization;
using System.Runtime.Versioning;
using Akka.Actor;
using Akka.Configuration;

namespace Ahb.Cluster.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class SecurityTests : IDisposable
{
    private readonly Lab _lab = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task A_node_with_another_key_gets_nothing_and_is_told_why()
    {
        _lab.Seed();
        _lab.Sandbox.Run("key", "other.key");

        Assert.Contains(
            "has another key", _lab.Sandbox.Start("worker", "--join", _lab.Address, "--key", "other.key").EndsWith(1).Errors);
        Assert.Contains("has another key", _lab.Client("run", "s.toml", "--key", "other.key").EndsWith(1).Errors);
        Assert.Empty(_lab.Status().Studies);
        Assert.True(await GetsAnAnswerAsync(_lab.Key));
        Assert.False(await GetsAnAnswerAsync(KeyFile.Load(_lab.Sandbox.PathOf("other.key"))));
        Assert.All(["other.key", "config/ahb/cluster.key"], key =>
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_lab.Sandbox.PathOf(key))));
    }

    [Fact]
    public async Task No_serializer_builds_a_type_that_a_message_names()
    {
        _lab.Sandbox.Run("key", "k");
        var system = NetworkNode.StartMember(
            Protocol.WorkerRole, Binding.On(System.Net.IPAddress.Loopback), KeyFile.Load(_lab.Sandbox.PathOf("k")), Config.Empty);
        byte[] json = """{"$type":"System.Version, System.Private.CoreLib","Major":1}"""u8.ToArray();
        string[] manifests = [typeof(Version).AssemblyQualifiedName!, "STF", "CFG", "Failed", ""];

        Assert.All([1, 2, 3, 4, 16, 22, 36], serializer => Assert.All(manifests, manifest =>
            Assert.Throws<SerializationException>(() => system.Serialization.Deserialize(json, serializer, manifest))));
        Assert.ThrowsAny<SerializationException>(() => system.Serialization.Serialize(new Version(1, 0)));
        await system.Terminate();
    }

    [Theory]
    [InlineData(1, 0, "protocol version")]
    [InlineData(0, 1, "numerics version")]
    public async Task A_worker_of_another_release_is_turned_away_with_the_reason(
        int protocolAhead, int numericsAhead, string reason)
    {
        var seed = _lab.Seed();
        await using var client = await ClusterClient.ConnectAsync([HostPort.Parse(_lab.Address)], _lab.Key, Token);
        var otherRelease =
            client.Coordinator.System.ActorOf(
                Props.Create(() => new OtherRelease(client.Coordinator, protocolAhead, numericsAhead)));
        using var worker = new Worker.Worker(1, Catalog.BuiltIn, new Inputs());

        worker.Connect(CoordinatorClient.To(client.Coordinator.System, otherRelease));

        Assert.Contains(reason,
            (await Assert.ThrowsAsync<FailureException>(() => worker.TurnedAway.WaitAsync(Eventually.Patience, Token))).Message);
        Assert.Empty(_lab.Status().Workers);
        seed.Says("Turned away");
    }

    // Goes around the probe, as a node that does not care whom it talks to would.
    private async Task<bool> GetsAnAnswerAsync(ClusterKey key)
    {
        using var socket = new System.Net.Sockets.TcpClient();
        await socket.ConnectAsync(System.Net.IPEndPoint.Parse(_lab.Address), Token);
        await using var tls = new System.Net.Security.SslStream(socket.GetStream());
        var seedKey = _lab.Key;
        using var quiet = new CancellationTokenSource(TimeSpan.FromSeconds(8));
        try
        {
            await tls.AuthenticateAsClientAsync(
                new()
                {
                    TargetHost = "seed",
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => key.Issue("node"),
                    RemoteCertificateValidationCallback = (_, certificate, _, _) => seedKey.Trusts(certificate),
                },
                Token);

            // The seed hangs up on a stranger, and waits for a member to speak.
            return await tls.ReadAsync(new byte[1], quiet.Token) > 0;
        }
        catch (OperationCanceledException)
        {
            return true;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }

    /// <summary>Passes a worker's requests on with other version numbers.</summary>
    private sealed class OtherRelease : ReceiveActor
    {
        public OtherRelease(CoordinatorClient seed, int protocolAhead, int numericsAhead) => Receive<WorkRequest>(request =>
        {
            request.ProtocolVersion += protocolAhead;
            request.NumericsVersion += numericsAhead;
            seed.RequestAsync<WorkReply>(request, default)
                .PipeTo(Sender, failure: error => new Refusal { Reason = error.Message });
        });
    }
}
