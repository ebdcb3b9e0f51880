using System.Runtime.CompilerServices;

namespace Ahb.Cluster.Tests;

/// <summary>A test that takes half a minute or more on two busy cores, and runs only when AHB_SLOW_TESTS is set.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SlowFactAttribute : FactAttribute
{
    public SlowFactAttribute([CallerFilePath] string? sourceFilePath = null, [CallerLineNumber] int sourceLineNumber = -1)
        : base(sourceFilePath, sourceLineNumber) => Skip = ReasonToSkip;

    public static string? ReasonToSkip => Environment.GetEnvironmentVariable("AHB_SLOW_TESTS") is { Length: > 0 }
        ? null
        : "It is slow. Set AHB_SLOW_TESTS=1 to run it.";
}

/// <summary>The same for a test with several cases.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SlowTheoryAttribute : TheoryAttribute
{
    public SlowTheoryAttribute([CallerFilePath] string? sourceFilePath = null, [CallerLineNumber] int sourceLineNumber = -1)
        : base(sourceFilePath, sourceLineNumber) => Skip = SlowFactAttribute.ReasonToSkip;
}
