using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The answer in words: what to use, what it costs, and where it stops being safe.</summary>
public sealed class AnswerText
{
    private const int MostPartsShown = 12;

    private readonly Analysis _analysis;
    private readonly Recommendation _recommendation;
    private readonly Answer _answer;
    private readonly Naming _naming;

    internal AnswerText(Analysis analysis, Naming naming) =>
        (_analysis, _recommendation, _answer, _naming) =
            (analysis, analysis.Recommendation, analysis.Recommendation.Overall, naming);

    /// <summary>The three things that a reader must see first.</summary>
    internal IEnumerable<Finding> Main => new[]
    {
        _recommendation.Recommended is { } pick
            ? Finding.Of(_analysis.Results.IsFinished ? "Use" : "Best so far", Describe(pick) + ".")
            : Finding.Of("No recommendation", Race?.WhyNone() ?? WhyNone()),
        Finding.Of("Cost", _recommendation.Recommended is null ? [] : new CostText(_recommendation, _naming).Sentences()),
        Finding.Of("Safe range", new SafetyText(_recommendation, _naming).Sentences()),
        Finding.Of("Margins", Margins?.Sentences() ?? []),
    }.OfType<Finding>();

    internal IEnumerable<Finding> Further => Parts().Concat(new[]
    {
        Race?.Rejections(),
        Race?.Describe(),
        Finding.Of("Margins tried", Margins?.Tried() ?? []),
        _analysis.Estimates.Describe(_naming),
        Finding.Of("Centre", FoundCenters.Of(_analysis)),
        Finding.Of(
            "How sure", _recommendation.Recommended is null ? [] : new ConfidenceText(_recommendation, _naming).Sentences()),
        Finding.Of("Alternatives", Alternatives()),
    }.OfType<Finding>());

    private RaceText? Race => _analysis.Study.Race is null ? null : field ??= new(_analysis, _naming);

    private string AmongFinalists => Race is null || _recommendation.IsSplit ? "" : ", among the finalists";

    private MarginText? Margins =>
        _analysis.Study.Race is not null && _recommendation.Recommended is { } pick ? new(_analysis, pick, _naming) : null;

    /// <summary>The whole answer, with the study file's names for the settings.</summary>
    public static IEnumerable<string> Lines(Analysis analysis)
    {
        var text = new AnswerText(analysis, new Naming(analysis.Study, symbols: false));
        return text.Main.Concat(text.Further).Select(finding => $"{finding.Topic}: {finding.Text}");
    }

    /// <summary>The three main things as a page shows them.</summary>
    public static string MainAsHtml(Analysis analysis) =>
        $"<dl class=\"answer\">{Html.Findings(new AnswerText(analysis, analysis.Naming).Main)}</dl>";

    private string Describe(SafeChoice choice)
    {
        var settings = ChoiceSettings.Of(choice)
            .Where(entry => entry.Key is not (Keys.Method or Keys.Label or Keys.MethodPlugin))
            .Where(entry => !IsSwitchedOff(entry))
            .OrderBy(entry => (Keys.TableOf(entry.Key) != "method", entry.Key != Keys.Tau, entry.Key != Keys.Beta,
                entry.Key == Keys.Mu1))
            .Select(entry => $"{_naming.Of(entry.Key)} = {ValueOf(choice, entry.Key, entry.Value)}");
        var stated = choice.Choice.Stated;
        return stated.Family + (stated.Family == stated.Text(Keys.Method) ? "" : $" ({stated.Text(Keys.Method)})")
            + (settings.Any() ? $" with {string.Join(", ", settings)}" : "")
            + TiedSettings.Of(choice.Choice, _naming)
            + (ChoiceSettings.Vary(choice) ? ", and the rest at its default for each problem" : "");
    }

    private static bool IsSwitchedOff(KeyValuePair<string, Value> entry) =>
        entry is { Key: Keys.Mu1, Value.Number: double.PositiveInfinity } or { Key: Keys.WarmStart, Value.Flag: false };

    // A value that the study does not state is a product of others, and its many digits mean nothing.
    private string ValueOf(SafeChoice choice, string key, Value value) =>
        _naming.Of(key, value.HasNumber && choice.Choice.Stated.Find(key) is null && double.IsFinite(value.Number)
            ? Numbers.Round(value.Number, 4)
            : value);

    private string WhyNone() => _answer switch
    {
        { Judged.Count: 0, SetAside.Count: 0 } => "No draw has been run with every choice yet.",
        _ when _recommendation.IsSplit && _answer.Safe.Count > 0 => "Without a truth there are no errors, and only errors can "
            + $"choose {_naming.Of(Keys.Tau)} and the regularizer. Each has an answer of its own below; judge by the solutions.",
        { Safe.Count: 0 } => NoneIsSafe(),
        { BeyondTheory: { } past } => "Every choice that converged in all runs has a step past its theory's limit. "
            + $"Add a lower {_naming.Of(StepLimit.KeyOf(past.Cells[0].Settings))} to the study.",
        _ => "Without a truth and without a stopping rule, nothing tells the choices apart. Add one of the two.",
    };

    private string NoneIsSafe()
    {
        var closest = _answer.Closest!;
        var cells = _analysis.CellsOf(closest, _answer.Situations).ToList();
        var failed = _answer.Situations.Where(situation => _analysis.CellOf(closest, situation)?.IsAlwaysGood != true).ToList();
        return $"No choice {Words.Succeeded(cells[0])} in every draw of every situation. The closest is {_naming.Of(closest)}, "
            + $"with {Numbers.Count(cells.Sum(cell => cell.GoodRuns))} of {Numbers.Count(cells.Sum(cell => cell.Runs), "run")}. "
            + $"That choice falls short at {_naming.Of(failed)}.";
    }

    private IEnumerable<Finding> Parts()
    {
        var parts = _recommendation.Parts.Take(MostPartsShown + 1).ToList();
        bool Agrees(PartAnswer part) => part.Answer.Recommended is { } own && own.Choice == _recommendation.Recommended?.Choice;
        if (parts.Count <= MostPartsShown && parts.Count(Agrees) > 2)
        {
            return parts.Where(part => !Agrees(part)).Select(Describe).Append(new(
                parts.TrueForAll(Agrees) ? "For each problem" : "For the other problems",
                $"{_naming.Of(_recommendation.Recommended!.Choice)}."));
        }

        var shown = parts.Take(MostPartsShown).Select(Describe);
        return parts.Count > MostPartsShown ? shown.Append(new("For the others", $"See {RecommendationFiles.Json}.")) : shown;
    }

    private Finding Describe(PartAnswer part) =>
        new($"For {_naming.Of(part.Scope)}{AmongFinalists}", part.Answer switch
        {
            { Recommended: { } pick } => $"{_naming.Of(pick.Choice)}{AgainstOverall(part.Answer, pick)}.",
            { BeyondTheory: { } pick } => $"Only a step past the theory's limit is safe: {_naming.Of(pick.Choice)}.",
            { Judged.Count: 0, SetAside.Count: 0 } => "No answer yet.",
            { Safe.Count: 0 } => "No choice is safe.",
            _ => "Nothing tells the choices apart.",
        });

    // A problem's own pick may buy a little accuracy with much work, which the reader has to see.
    private string AgainstOverall(Answer answer, SafeChoice own) =>
        _recommendation.Recommended is { } pick && pick.Choice != own.Choice
            ? $", with {CostText.Factors(_recommendation.Evidence, answer, own, pick)} of the recommended choice"
            : "";

    private IEnumerable<string> Alternatives()
    {
        string atWorst = _answer.Judged.Count > 1 ? " in the worst case" : "";
        string safe = Race is null ? "safe choice" : "finalist";
        (SafeChoice? Choice, string Role)[] roles =
        [
            (_recommendation.BeyondTheory, "the pick if the theory's limit is ignored"),
            (_answer.ErrorDecides || _recommendation.IsSplit ? null : _answer.Fastest, $"the fastest {safe}{atWorst}"),
            (_answer.MostAccurate, $"the most accurate {safe}{atWorst}"),
        ];
        var pick = _recommendation.Recommended;
        return roles.Where(role => role.Choice is not null && role.Choice != pick)
            .GroupBy(role => role.Choice!, role => role.Role)
            .Select(other => $"{_naming.Of(other.Key.Choice)} is {Words.List([.. other])}"
                + (pick is null ? ""
                    : $", with {CostText.Factors(_recommendation.Evidence, _answer, other.Key, pick)} of the recommended one")
                + (other.Key.IsPastLimit ? "; no theory covers so large a step." : "."));
    }
}
