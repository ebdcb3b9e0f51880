namespace Ahb.Solvers;

/// <summary>A key that a plugin adds to the study file. A list or range of values sweeps it, like any other.</summary>
public sealed class Setting
{
    private Setting(string name, object? fallback)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
        Default = fallback;
    }

    /// <summary>The key, in lower case with underscores.</summary>
    public string Name { get; }

    internal string Help { get; private init; } = "";

    /// <summary>A double, int, string or bool, which also tells the kind of setting; null for an array.</summary>
    internal object? Default { get; }

    internal double Least { get; private init; }

    internal double Most { get; private init; }

    internal IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>A real number within inclusive bounds. It is finite unless a bound is infinite.</summary>
    public static Setting Number(string name, double fallback, double least = double.MinValue, double most = double.MaxValue) =>
        new(name, fallback) { Least = least, Most = most };

    /// <summary>A whole number within inclusive bounds.</summary>
    public static Setting Whole(string name, int fallback, int least = 0, int most = int.MaxValue) =>
        new(name, fallback) { Least = least, Most = most };

    /// <summary>One of a few words.</summary>
    public static Setting Choice(string name, string fallback, params string[] others) =>
        new(name, fallback) { Choices = [fallback, .. others] };

    /// <summary>True or false.</summary>
    public static Setting Flag(string name, bool fallback) => new(name, fallback);

    /// <summary>An optional array from a file, which ahb reads, hashes and sends to the workers.</summary>
    public static Setting Array(string name) => new(name, null);

    /// <summary>The same setting with a few words on its meaning, for <c>ahb list</c>.</summary>
    public Setting WithHelp(string help) => new(Name, Default) { Least = Least, Most = Most, Choices = Choices, Help = help };
}
