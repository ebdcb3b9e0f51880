using System.Collections.Concurrent;
using Akka.Actor;
using Google.Protobuf;

namespace Ahb.Cluster;

/// <summary>Hands out the chunks of the blobs that this node holds.</summary>
internal sealed class ChunkServerActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(1);

    public ChunkServerActor(ConcurrentDictionary<string, Held> blobs)
    {
        // A blob that is gone gives empty chunks, which fail the receiver's check at once.
        Receive<GetChunk>(get => Sender.Tell(new Chunk
        {
            Content = blobs.GetValueOrDefault(get.Hash)?.Use() is { } bytes
                ? UnsafeByteOperations.UnsafeWrap(
                    bytes.AsMemory(get.Offset, Math.Min(BlobTransfer.ChunkBytes, bytes.Length - get.Offset)))
                : ByteString.Empty,
        }));
        Receive<Receipt>(receipt => blobs.TryRemove(receipt.Hash, out _));
        Receive<Expire>(_ =>
        {
            foreach (var stale in blobs.Where(blob => blob.Value.IdleFor > KeptFor))
            {
                blobs.TryRemove(stale);
            }
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Expire), new Expire(), KeptFor / 4);

    internal sealed class Held(Func<byte[]> make)
    {
        private readonly Lock _lock = new();
        private long _lastUse = TimeProvider.System.GetTimestamp();
        private byte[]? _bytes;

        public TimeSpan IdleFor => TimeProvider.System.GetElapsedTime(_lastUse);

        public byte[] Use()
        {
            lock (_lock)
            {
                _lastUse = TimeProvider.System.GetTimestamp();
                return _bytes ??= make();
            }
        }
    }

    private sealed record Expire;
}
