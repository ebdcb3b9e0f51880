namespace Ahb.Cluster;

/// <summary>What two nodes must agree on.</summary>
public static class Protocol
{
    /// <summary>Raised whenever nodes of two releases could misunderstand each other.</summary>
    public const int Version = 2;

    public const string SeedRole = "seed";
    public const string WorkerRole = "worker";

    /// <summary>The name of the singleton's manager on every seed.</summary>
    public const string Coordinator = "coordinator";

    /// <summary>The name of the actor on every seed that tells a client where the coordinator is.</summary>
    public const string Gateway = "gateway";

    /// <summary>The words by which a coordinator of any release refuses an array that it does not have.</summary>
    public const string LacksInput = "lacks an input";

    /// <summary>Why a node with these versions cannot work with this one, or null if it can.</summary>
    public static Refusal? Mismatch(int protocol, int numerics)
    {
        const string Remedy = "Install the same release of ahb on every node.";
        string? reason =
            protocol != Version ? $"This node speaks protocol version {protocol}, and the seed version {Version}."
            : numerics != Solvers.Numerics.Version ? $"This node has numerics version {numerics}, and the seed version "
                + $"{Solvers.Numerics.Version}, so their results would differ."
            : null;
        return reason is null ? null : new() { Reason = $"{reason} {Remedy}" };
    }
}
