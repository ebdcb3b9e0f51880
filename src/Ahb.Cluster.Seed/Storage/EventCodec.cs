using System.Security.Cryptography;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>Events as the journal holds them: Protobuf, then a checksum, since a database notices no flipped bit.</summary>
internal sealed class EventCodec(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private const int ChecksumBytes = 8;

    public override int Identifier => 2404;

    /// <summary>The journal's manifest column, by which a reader finds events of one kind without decoding any.</summary>
    public static string ManifestOf(StoredEvent.KindOneofCase kind) => kind.ToString().ToLowerInvariant();

    public static StoredEvent Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < ChecksumBytes || !bytes.EndsWith(Checksum(bytes[..^ChecksumBytes])))
        {
            throw new InvalidDataException("an event does not match its checksum");
        }

        var stored = StoredEvent.Parser.ParseFrom(bytes[..^ChecksumBytes]);
        return stored.FormatVersion <= Store.FormatVersion
            ? stored
            : throw new InvalidDataException($"an event has format {stored.FormatVersion}, from a newer ahb");
    }

    public override string Manifest(object o) => ManifestOf(((StoredEvent)o).KindCase);

    public override byte[] ToBinary(object obj)
    {
        byte[] body = ((StoredEvent)obj).ToByteArray();
        return [.. body, .. Checksum(body)];
    }

    public override object FromBinary(byte[] bytes, string manifest) => Decode(bytes);

    private static ReadOnlySpan<byte> Checksum(ReadOnlySpan<byte> body) => SHA256.HashData(body).AsSpan(0, ChecksumBytes);
}
