namespace Ahb.Solvers;

/// <summary>
/// A kind of problem for study files. <c>ahb --plugin</c> finds each public class that implements this and has a
/// constructor without parameters.
/// </summary>
public interface IProblemPlugin
{
    /// <summary>What a study writes as <c>kind</c> under <c>[problem]</c>.</summary>
    string Kind { get; }

    /// <summary>One line on what it is, for <c>ahb list</c>.</summary>
    string Help => "";

    /// <summary>Its own keys under <c>[problem]</c>.</summary>
    IReadOnlyList<Setting> Settings { get; }

    /// <summary>Whether its operator is a <see cref="LinearOperator"/>.</summary>
    bool IsLinear => true;

    /// <summary>
    /// The default of the study's <c>eta</c>; see <see cref="Problem.Eta"/>. Unless stated, it is 0.01 if nonlinear.
    /// </summary>
    double Eta => IsLinear ? 0 : 0.01;

    /// <summary>
    /// Builds the problem, from these values alone and on any thread. A study's <c>truth</c> and <c>initial</c> take the
    /// place of the problem's own.
    /// </summary>
    /// <exception cref="ArgumentException">The values don't fit together. The user sees the message.</exception>
    Problem Create(ISettingValues values);
}
