using Ahb.Sweep;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Google.Protobuf;

namespace Ahb.Cluster;

/// <summary>A line to the coordinator, wherever that runs. It carries requests and answers of any size.</summary>
/// <param name="system">This node.</param>
/// <param name="locate">Finds the coordinator, at first and after each request that got no answer.</param>
public sealed class Line(ActorSystem system, Func<CancellationToken, Task<ICanTell>> locate)
{
    private const double SlowestBytesPerSecond = 200_000;
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan NotReadyPause = TimeSpan.FromMilliseconds(200);

    private ICanTell? _coordinator;
    private string? _lastReason;

    public Post Post { get; } = Post.Of(system);

    public ActorSystem System => system;

    public static Line To(ActorSystem system, ICanTell coordinator) => new(system, _ => Task.FromResult(coordinator));

    /// <summary>The line of a cluster member, which follows the singleton from seed to seed.</summary>
    public static Line ToSingleton(ActorSystem system) => To(system, system.ActorOf(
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
            var parcel = await RequestAsync<Parcel>(new GetInput { Hash = hash }, cancellation);
            if (await Post.TryFetchAsync(parcel, cancellation) is { } bytes)
            {
                return NumericArray.FromBytes(bytes);
            }
        }
    }

    private async Task<object?> AskAsync(IMessage request, CancellationToken cancellation)
    {
        var coordinator = _coordinator ??= await locate(cancellation);
        var packed = Post.Pack(request);
        var timeout = ReplyTimeout + TimeSpan.FromSeconds(((packed as Envelope)?.Parcel.Length ?? 0) / SlowestBytesPerSecond);
        try
        {
            object answer = await coordinator.Ask<object>(packed, timeout, cancellation);
            return answer is Envelope envelope ? await Post.TryOpenAsync(envelope, cancellation) : answer;
        }
        catch (AskTimeoutException)
        {
            _coordinator = null;
            return null;
        }
    }
}
