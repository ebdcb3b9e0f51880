namespace Ahb.Sweep;

/// <summary>A problem, regularizer or method that a study can name. Built in or from a plugin, it owns its keys.</summary>
internal abstract class Kind
{
    /// <summary>What a study writes as its kind.</summary>
    public abstract string Name { get; }

    /// <summary>One line on what it is, for 'ahb list'.</summary>
    public abstract string Help { get; }

    public virtual IReadOnlyList<KeySpec> OwnKeys => [];

    /// <summary>The name and hash of its plugin; null for a built-in kind.</summary>
    public virtual string? Plugin => null;

    /// <summary>What runs its code besides .NET, with the versions, for the provenance of results.</summary>
    public virtual string? Runtime => null;

    /// <summary>Takes its keys from the study, with their defaults. Override it if some keys decide about others.</summary>
    public virtual void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        foreach (var key in OwnKeys)
        {
            block.Take(key, defaults);
        }
    }

    /// <summary>Lets go of whatever the kind has built or started. It stays usable.</summary>
    public virtual void Release()
    {
    }
}
