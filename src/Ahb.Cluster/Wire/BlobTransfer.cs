using System.Collections.Concurrent;
using Ahb.Sweep;
using Akka.Actor;
using Google.Protobuf;

namespace Ahb.Cluster;

/// <summary>
/// Carries what is too large for one frame. The receiver pulls it in chunks, a few at a time, so that heartbeats
/// never queue behind it, and checks the whole against its hash.
/// </summary>
public sealed class BlobTransfer : IExtension
{
    /// <summary>Leaves room for the addresses within Akka's frame of 128,000 bytes.</summary>
    internal const int ChunkBytes = 100_000;

    private const int ChunksUnderWay = 8;
    private static readonly TimeSpan ChunkTimeout = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, ChunkServerActor.Held> _held = new();
    private readonly ActorSystem _system;
    private readonly string? _holder;

    private BlobTransfer(ExtendedActorSystem system)
    {
        _system = system;
        if (system.Provider.DefaultAddress is { HasGlobalScope: true } address)
        {
            _holder = system.ActorOf(Props.Create(() => new ChunkServerActor(_held)), "chunks").Path.ToStringWithAddress(address);
        }
    }

    public static BlobTransfer Of(ActorSystem system) => system.WithExtension<BlobTransfer, Provider>();

    /// <summary>Holds bytes, known by their SHA-256, until nobody has asked for them for a while.</summary>
    public BlobReference Offer(string hash, Func<byte[]> make)
    {
        var held = _held.GetOrAdd(hash, _ => new(make));
        return new() { Holder = _holder, Hash = hash, Length = held.Use().Length };
    }

    /// <summary>The message itself if it fits in a frame or stays in this process, and else an envelope.</summary>
    public IMessage Pack(IMessage message)
    {
        if (_holder is null || message.CalculateSize() <= ChunkBytes)
        {
            return message;
        }

        byte[] bytes = message.ToByteArray();
        return new Envelope { Manifest = WireSerializer.ManifestOf(message), Blob = Offer(ContentHash.Of(bytes), () => bytes) };
    }

    /// <summary>The message in an envelope, or null if its holder is gone.</summary>
    public async Task<IMessage?> TryOpenAsync(Envelope envelope, CancellationToken cancellation)
    {
        byte[]? bytes = await TryFetchAsync(envelope.Blob, cancellation);
        _system.ActorSelection(envelope.Blob.Holder).Tell(new Receipt { Hash = envelope.Blob.Hash }, ActorRefs.NoSender);
        return bytes is null ? null : WireSerializer.Parse(envelope.Manifest, bytes);
    }

    /// <summary>A blob's bytes, or null if its holder is gone or they arrived changed.</summary>
    public async Task<byte[]?> TryFetchAsync(BlobReference blob, CancellationToken cancellation)
    {
        var holder = _system.ActorSelection(blob.Holder);
        byte[] bytes = new byte[blob.Length];
        var options = new ParallelOptions { MaxDegreeOfParallelism = ChunksUnderWay, CancellationToken = cancellation };
        try
        {
            await Parallel.ForAsync(0, (int)((blob.Length + ChunkBytes - 1L) / ChunkBytes), options, async (index, token) =>
            {
                var request = new GetChunk { Hash = blob.Hash, Offset = index * ChunkBytes };
                (await holder.Ask<Chunk>(request, ChunkTimeout, token)).Content.CopyTo(bytes, request.Offset);
            });
        }
        catch (AskTimeoutException)
        {
            return null;
        }

        return ContentHash.Of(bytes) == blob.Hash ? bytes : null;
    }

    private sealed class Provider : ExtensionIdProvider<BlobTransfer>
    {
        public override BlobTransfer CreateExtension(ExtendedActorSystem system) => new(system);
    }
}
