using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A study's answer as a whole, and for each part that needs one of its own.</summary>
internal sealed class Recommendation
{
    private readonly ChoiceGrid _grid;

    // Without errors, nothing can tell one τ or regularizer from another. Otherwise this is one group of all choices.
    private readonly List<List<Choice>> _comparable;

    public Recommendation(Analysis analysis)
    {
        (_grid, Evidence) = (analysis.Study.Grid, new(analysis));
        Overall = new(Evidence, _grid.Choices, _grid.Situations);
        _comparable = [.. _grid.Choices.GroupBy(choice => Evidence.HasErrors ? "" : choice.Stated.Identity(NeedsErrors))
            .Select(group => group.ToList())];
    }

    public Evidence Evidence { get; }

    public Answer Overall { get; }

    /// <summary>Whether the study has several τ or regularizers, and no truth to choose between them.</summary>
    public bool IsSplit => _comparable.Count > 1;

    public bool HasSeveralProblems =>
        _grid.Situations.DistinctBy(situation => situation.Settings.Identity(IsProblemKey)).Skip(1).Any();

    public SafeChoice? Recommended => IsSplit || IsUnconfirmed ? null : Overall.Recommended;

    public SafeChoice? BeyondTheory => IsSplit ? null : Overall.BeyondTheory;

    /// <summary>The answer for each problem if there are several, and without a truth for each τ and regularizer.</summary>
    public IEnumerable<PartAnswer> Parts
    {
        get
        {
            var problems = _grid.Situations.GroupBy(situation => situation.Settings.Identity(IsProblemKey)).ToList();
            List<List<Situation>> scopes = problems.Count > 1 ? problems.ConvertAll(problem => problem.ToList()) : [];
            var whole = _comparable.Where(_ => IsSplit).Select(choices => Part(choices, _grid.Situations, forProblem: false));
            return whole.Concat(scopes.SelectMany(_ => _comparable, (scope, choices) => Part(choices, scope, forProblem: true)));
        }
    }

    /// <summary>The choices of each label or kind.</summary>
    public IEnumerable<List<Choice>> Families =>
        _grid.Choices.GroupBy(choice => choice.Stated.Family).Select(family => family.ToList());

    // A race gives up when fresh draws have turned down several picks in a row.
    private bool IsUnconfirmed => Evidence.Analysis.Study.Race is { IsComplete: true, Confirmations.Count: > 0, Standing: null };

    /// <summary>Each method's best choice in each situation.</summary>
    public IEnumerable<CellSummary> BestCells()
    {
        var families = _comparable.SelectMany(choices => choices.GroupBy(choice => choice.Stated.Family))
            .Select(family => family.ToList()).ToList();
        return _grid.Situations.SelectMany(_ => families, BestCell).OfType<CellSummary>();
    }

    /// <summary>Whether the rule can choose among these, which without a truth takes one τ and one regularizer.</summary>
    public bool AreComparable(IReadOnlyList<Choice> choices) => _comparable.Count(group => group.Intersect(choices).Any()) == 1;

    private static bool NeedsErrors(string key) =>
        key == Keys.Tau || (Keys.TableOf(key) == "regularizer" && key is not (Keys.InnerIterations or Keys.WarmStart));

    private static bool IsProblemKey(string key) => Keys.TableOf(key) is "problem" or "data";

    private CellSummary? BestCell(Situation situation, List<Choice> family) =>
        (family.Count == 1 ? family[0] : new Answer(Evidence, family, [situation]).Leading) is { } best
            ? Evidence.Analysis.CellOf(best, situation)
            : null;

    private PartAnswer Part(List<Choice> choices, IReadOnlyList<Situation> situations, bool forProblem) => new(
        [
            .. situations[0].Settings.Entries.Where(entry => forProblem && IsProblemKey(entry.Key)),
            .. choices[0].Stated.Entries.Where(entry => IsSplit && NeedsErrors(entry.Key)),
        ],
        new(Evidence, choices, situations));
}

/// <summary>The answer that holds where these settings do.</summary>
internal sealed record PartAnswer(IReadOnlyList<KeyValuePair<string, Value>> Scope, Answer Answer);
