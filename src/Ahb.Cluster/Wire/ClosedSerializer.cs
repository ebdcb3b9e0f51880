using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Dispatch.SysMsg;
using Akka.Remote;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace Ahb.Cluster;

/// <summary>
/// Takes the place of one of Akka's serializers that would build whatever type a message names, as an exception, as
/// an actor to deploy or as JSON. It lets through the few plain messages that clustering needs.
/// </summary>
internal abstract class ClosedSerializer(ExtendedActorSystem system, int identifier, params Type[] allowed)
    : SerializerWithStringManifest(system)
{
    public static string Config => $$"""
        akka.actor.serializers {
          proto = "{{typeof(WireSerializer).AssemblyQualifiedName}}"
          json = "{{typeof(Json).AssemblyQualifiedName}}"
          daemon-create = "{{typeof(Deployment).AssemblyQualifiedName}}"
          bytes = "{{typeof(Bytes).AssemblyQualifiedName}}"
          akka-misc = "{{typeof(MiscMessages).AssemblyQualifiedName}}"
          akka-system-msg = "{{typeof(SystemMessages).AssemblyQualifiedName}}"
          reliable-delivery = "{{typeof(ReliableDelivery).AssemblyQualifiedName}}"
        }
        """;

    public override int Identifier => identifier;

    public override string Manifest(object o) => Allowed(o.GetType().Name).Name;

    public override byte[] ToBinary(object obj) => throw Refused(obj.GetType().Name);

    public override object FromBinary(byte[] bytes, string manifest) => throw Refused(manifest);

    protected Type Allowed(string manifest) => Array.Find(allowed, type => type.Name == manifest) ?? throw Refused(manifest);

    private static SerializationException Refused(string what) => new($"'{what}' may not cross the network.");

    // Akka passes its JSON serializer a section of settings, whatever class stands in for it.
    private sealed class Json(ExtendedActorSystem system, Akka.Configuration.Config settings) : ClosedSerializer(system, 1)
    {
        public Akka.Configuration.Config Settings => settings;
    }

    private sealed class Deployment(ExtendedActorSystem system) : ClosedSerializer(system, 3);

    private sealed class Bytes(ExtendedActorSystem system) : ClosedSerializer(system, 4);

    private sealed class ReliableDelivery(ExtendedActorSystem system) : ClosedSerializer(system, 36);

    private sealed class MiscMessages(ExtendedActorSystem system) : ClosedSerializer(
        system, 16, typeof(Identify), typeof(ActorIdentity), typeof(RemoteWatcher.Heartbeat), typeof(RemoteWatcher.HeartbeatRsp))
    {
        private readonly MiscMessageSerializer _akka = new(system);

        public override byte[] ToBinary(object obj) => _akka.ToBinary(obj);

        public override object FromBinary(byte[] bytes, string manifest) => _akka.FromBinary(bytes, Allowed(manifest).Name switch
        {
            nameof(Identify) => "ID",
            nameof(ActorIdentity) => "AID",
            nameof(RemoteWatcher.Heartbeat) => "RWHB",
            _ => "RWHR",
        });
    }

    private sealed class SystemMessages(ExtendedActorSystem system)
        : ClosedSerializer(system, 22, typeof(Watch), typeof(Unwatch), typeof(DeathWatchNotification))
    {
        private readonly SystemMessageSerializer _akka = new(system);

        public override byte[] ToBinary(object obj) => _akka.ToBinary(obj);

        public override object FromBinary(byte[] bytes, string manifest) => _akka.FromBinary(bytes, Allowed(manifest));
    }
}
