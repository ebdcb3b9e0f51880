namespace Ahb.Solvers;

/// <summary>
/// A kind of method for study files. <c>ahb --plugin</c> finds each public class that implements this and has a
/// constructor without parameters.
/// </summary>
public interface IMethodPlugin
{
    /// <summary>What a study writes as <c>kind</c> under <c>[[method]]</c>.</summary>
    string Kind { get; }

    /// <summary>One line on what it is, for <c>ahb list</c>.</summary>
    string Help => "";

    /// <summary>Its own keys under <c>[[method]]</c>.</summary>
    IReadOnlyList<Setting> Settings { get; }

    /// <summary>Whether it also takes <c>step</c>, <c>mu0</c>, <c>mu0_fraction</c> and <c>mu1</c>, as AHB does.</summary>
    bool UsesStepRule => false;

    /// <summary>
    /// For a method that <see cref="UsesStepRule"/>: the largest μ₀ that its theory covers, or null where it has none. A step
    /// above it is marked, and not recommended.
    /// </summary>
    Func<StepLimitContext, double?>? StepLimit => null;

    /// <summary>Builds the method, from these values alone and on any thread.</summary>
    Method Create(ISettingValues values);
}
