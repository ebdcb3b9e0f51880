using Ahb.Sweep;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Google.Protobuf;

namespace Ahb.Cluster;

/// <summary>Asks the coordinator, wherever that runs. Requests and answers may be of any size.</summary>
/// <param name="system">This node.</param>
/// <param name="locate">Finds the coordinator, at first and after each request that got no answer.</param>
public sealed class CoordinatorClient(ActorSystem system, Func<CancellationToken, Task<ICanTell>> locate)
{
    private const double SlowestBytesPerSecond = 200_000;
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan NotReadyPause = TimeSpan.FromMilliseconds(200);

    private ICanTell? _coordinator;
    private string? _lastReason;

    public BlobTransfer Blobs { get; } = BlobTransfer.Of(system);

    public ActorSystem System => system;

    public static CoordinatorClient To(ActorSystem system, ICanTell coordinator) =>
        new(system, _ => Task.FromResult(coordinator));

    /// <summary>The client of a cluster member, which follows the singleton from seed to seed.</summary>
    public static CoordinatorClient ToSingleton(ActorSystem system) => To(system, system.ActorOf(
        ClusterSingletonProxy.Props($"/user/{Protocol.Coordinator}", ClusterSingletonProxySettings.Create(system))));

    /// <summary>Asks until an answer comes. A refusal becomes an exception with its reason.</summary>
    public async Task<T> RequestAsync<T>(IMessage request, CancellationToken cancellation)
        where T : class
    {
        while (true)
        {
            if (await TryAsync<T>(request, cancellation) is { } answer)
            {
                return answer;
            }
        }
    }

    /// <summary>Asks once. Null means that no answer came.</summary>
    public async Task<T?> TryAsync<T>(IMessage request, CancellationToken cancellation)
        where T : class
    {
        switch (await AskAsync(request, cancellation))
        {
            case Refusal refusal:
                throw refusal.BadInput ? new BadInputException(refusal.Reason) : new FailureException(refusal.Reason);
            case NotReady { Reason: var reason }:
                if (reason != "" && Interlocked.Exchange(ref _lastReason, reason) != reason)
                {
                    Serilog.Log.Warning("{Reason} Waiting for it.", reason);
                }

                await Task.Delay(NotReadyPause, cancellation);
                return null;
            case var answer:
                return (T?)answer;
        }
    }

    /// <summary>Fetches an input array from the coordinator.</summary>
    public async Task<NumericArray> FetchInputAsync(string hash, CancellationToken cancellation)
    {
        while (true)
        {
            var blob = await RequestAsync<BlobReference>(new GetInput { Hash = hash }, cancellation);
            if (await Blobs.TryFetchAsync(blob, cancellation) is { } bytes)
            {
                return NumericArray.FromBytes(bytes);
            }
        }
    }

    private async Task<object?> AskAsync(IMessage request, CancellationToken cancellation)
    {
        var coordinator = _coordinator ??= await locate(cancellation);
        var packed = Blobs.Pack(request);
        var timeout = ReplyTimeout + TimeSpan.FromSeconds(((packed as Envelope)?.Blob.Length ?? 0) / SlowestBytesPerSecond);
        try
        {
            object answer = await coordinator.Ask<object>(packed, timeout, cancellation);
            return answer is Envelope envelope ? await Blobs.TryOpenAsync(envelope, cancellation) : answer;
        }
        catch (AskTimeoutException)
        {
            _coordinator = null;
            return null;
        }
    }
}
