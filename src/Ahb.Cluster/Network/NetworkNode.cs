using Ahb.Sweep;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace Ahb.Cluster;

/// <summary>Starts actor systems that listen. All of them use mutual TLS.</summary>
public static class NetworkNode
{
    // A node that is silent for 6 s is suspected, and removed 6 s later. Only seeds count for the majority, since
    // workers come and go, and for the same reason a changing cluster is no cause to end it.
    private const string Membership = $$"""
        akka.actor.provider = cluster
        akka.cluster {
          seed-node-timeout = 1s
          retry-unsuccessful-join-after = 3s
          periodic-tasks-initial-delay = 200ms
          leader-actions-interval = 250ms
          failure-detector.acceptable-heartbeat-pause = 6s
          down-removal-margin = 2s
          split-brain-resolver {
            active-strategy = keep-majority
            keep-majority.role = {{Protocol.SeedRole}}
            stable-after = 6s
            down-all-when-unstable = off
          }
          singleton.role = {{Protocol.SeedRole}}
          singleton-proxy { role = {{Protocol.SeedRole}}, singleton-identification-interval = 200ms, buffer-size = 8 }
        }
        """;

    /// <summary>A node that can join a cluster in a role.</summary>
    public static ActorSystem StartMember(string role, Binding binding, ClusterKey key, Config extra) => Start(
        binding,
        key,
        ConfigurationFactory.ParseString($"akka.cluster.roles = [{role}]\n{Membership}")
            .WithFallback(extra).WithFallback(ClusterSingleton.DefaultConfig()));

    /// <summary>A node that talks to a cluster without joining it, so that its coming and going disturbs nobody.</summary>
    internal static ActorSystem StartClient(Binding binding, ClusterKey key) =>
        Start(binding, key, "akka.actor.provider = remote");

    /// <summary>Leaves the cluster in order if the others answer in time, and ends the system.</summary>
    public static async Task LeaveAsync(ActorSystem system, TimeSpan patience)
    {
        await Task.WhenAny(
            CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.ClusterLeavingReason.Instance), Task.Delay(patience));
        await system.Terminate();
    }

    private static ActorSystem Start(Binding binding, ClusterKey key, Config role)
    {
        // The pool adds threads slowly, and heartbeats must not wait behind a few long tasks.
        ThreadPool.SetMinThreads(Environment.ProcessorCount + 14, 1);
        var transport = ConfigurationFactory.ParseString($$"""
            akka.coordinated-shutdown.run-by-actor-system-terminate = off
            akka.remote {
              startup-timeout = 60s
              retry-gate-closed-for = 500ms
              flush-wait-on-shutdown = 300ms
              transport-failure-detector { heartbeat-interval = 2s, acceptable-heartbeat-pause = 20s }
              dot-netty.tcp {
                enable-ssl = true
                connection-timeout = 10s
                batching.enabled = false
                hostname = "{{binding.Local.Address}}"
                port = {{binding.Local.Port}}
                public-hostname = "{{binding.Public.Host}}"
                public-port = {{binding.Public.Port}}
              }
            }
            {{ClosedSerializer.Config}}
            """);
        var tls = new DotNettySslSetup(
            key.Issue(binding.Public.ToString()),
            suppressValidation: false,
            requireMutualAuthentication: true,
            customValidator: (certificate, _, _, _, _) => key.Trusts(certificate));
        try
        {
            return Node.Start(transport.WithFallback(role), ActorSystemSetup.Create(tls));
        }
        catch (AggregateException error)
        {
            throw new FailureException(
                $"Cannot listen on {binding.Local}: {error.GetBaseException().Message}. Choose another port.");
        }
    }
}
