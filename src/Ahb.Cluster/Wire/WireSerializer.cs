using System.Collections.Frozen;
using System.Runtime.Serialization;
using Ahb.Sweep;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Ahb.Cluster;

/// <summary>This program's messages as Protobuf. A manifest picks from a closed table and never names a type.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private static readonly FrozenDictionary<string, MessageParser> Parsers = MessagesReflection.Descriptor.MessageTypes
        .Append(StudyDefinition.Descriptor)
        .ToFrozenDictionary(ManifestOf, message => message.Parser);

    /// <summary>The number of Akka's own Protobuf serializer, which this one replaces because it loads types.</summary>
    public override int Identifier => 2;

    public static string ManifestOf(IMessage message) => ManifestOf(message.Descriptor);

    public static IMessage Parse(string manifest, byte[] bytes) => Parsers.GetValueOrDefault(manifest)?.ParseFrom(bytes)
        ?? throw new SerializationException($"There is no message '{manifest}'.");

    public override string Manifest(object o) => ManifestOf((IMessage)o);

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest) => Parse(manifest, bytes);

    // Released nodes know a BlobReference as "Parcel".
    private static string ManifestOf(MessageDescriptor type) => type == BlobReference.Descriptor ? "Parcel" : type.Name;
}
