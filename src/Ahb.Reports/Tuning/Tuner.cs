using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// Decides which jobs 'ahb tune' runs: the race, the confirmation and the margins. It sees nothing but the results of the jobs
/// that it has named, and no time, so it decides alike however often and wherever it runs. docs/tuning.md states the method.
/// </summary>
public sealed class Tuner
{
    private const int MostConfirmations = 5;
    private const double ShareForMargins = 0.03;

    // A trial may take this many times the pick's longest run, whatever that costs.
    private const int LeastPatience = 5;
    private const int LeastPatienceInSmallStudies = 100;

    // A run that touches no more values than this is too quick to be worth cutting short in a small study.
    private const double ValuesInAMoment = 1e9;

    private readonly RaceState _state;
    private readonly Rounds _rounds;
    private readonly IEnumerator<string> _stages;
    private bool _namesNewJobs = true;

    /// <param name="study">The whole grid.</param>
    /// <param name="isDetached">Whether a seed is to go on with the race.</param>
    public Tuner(Study study, bool isDetached = false)
    {
        _state = new(study) { Race = { IsDetached = isDetached } };
        _rounds = new(_state);
        _stages = Stages().GetEnumerator();
        _stages.MoveNext();
        Study = study.With(_state.Race);
    }

    /// <summary>The study to run now.</summary>
    public Study Study { get; private set; }

    /// <summary>What its newest jobs are for, in words.</summary>
    public string Stage => _stages.Current;

    /// <summary>Whether the stage is worth a line in a log, as the many small ones of the margins are not.</summary>
    public bool IsMilestone => _state.Race.Margins.Count == 0 ? _namesNewJobs : _state.Race.IsComplete;

    /// <summary>How much work has been spent, in words; null before the first results.</summary>
    public string? Spending { get; private set; }

    /// <summary>Goes on to the next stage, given the results of all of <see cref="Study"/>. False if there is none.</summary>
    public bool Advance(StudyResults results)
    {
        if (_state.Race.IsComplete)
        {
            return false;
        }

        _state.Results = results.Count == Study.JobCount ? results : throw new FailureException(
            $"The store returned only {Numbers.Count(results.Count)} of {Numbers.Count(Study.JobCount, "result")}. "
            + "Run the same command again to fill the gaps.");
        Spending = $"{RaceText.Share(_state.Board.Work, _state.Board.GridWork)} the grid's work spent";
        _stages.MoveNext();
        Study = Study.With(_state.Race);
        _namesNewJobs = Study.JobCount > results.Count;
        return true;
    }

    private IEnumerable<string> Stages()
    {
        foreach (string stage in _rounds.FirstPass().Concat(PickAndConfirm()))
        {
            yield return stage;
        }

        _state.Race.IsComplete = true;
        yield return "done";
    }

    private IEnumerable<string> PickAndConfirm()
    {
        while (_state.Race.Confirmations.Count < MostConfirmations)
        {
            foreach (string stage in _rounds.Repechage())
            {
                yield return stage;
            }

            // The rule reads the race's latest decisions from the study.
            yield return "the pick";
            if (new Analysis(_state.Results).Recommendation.Recommended is not { } pick)
            {
                yield break;
            }

            foreach (string stage in _state.DrawsNoise ? Confirm(pick.Choice) : [])
            {
                yield return stage;
            }

            if (!_state.Race.HasRejected(pick.Choice))
            {
                foreach (string stage in Margins(pick))
                {
                    yield return stage;
                }

                yield break;
            }
        }
    }

    private IEnumerable<string> Confirm(Choice pick)
    {
        // Draws that have turned one pick down have taken part in choosing the next.
        int draws = Math.Clamp(2 * _state.AllDraws / 5, 6, 20);
        int first = _state.AllDraws + (draws * _state.Race.Confirmations.Count) + 1;
        var situations = _state.Board.Judged;
        IEnumerable<int> FreshJobs(Choice choice) =>
            from draw in Enumerable.Range(first, draws)
            from situation in situations
            select _state.Add(new() { Cell = choice.CellIn(situation)!.Value, Repetition = draw });

        var confirmation = new Confirmation
        {
            Choice = pick.Index,
            Situations = { situations.Select(situation => situation.Index) },
            Jobs = { FreshJobs(pick) },
        };
        _state.Race.Confirmations.Add(confirmation);
        yield return $"confirming the pick on {draws} fresh draws";
        confirmation.HasFailed = !confirmation.Jobs.All(_state.ReachedGoal);
        if (confirmation.HasFailed)
        {
            yield return "the pick missed a fresh draw, so the next one is tried";
        }
        else if (RivalOf(pick) is { } rival)
        {
            confirmation.Rival = rival.Index;
            confirmation.RivalJobs.AddRange(FreshJobs(rival));
            yield return $"{rival.Stated.Family} on the same fresh draws";
        }
    }

    private Choice? RivalOf(Choice pick) => Rivals.Of(pick, _state.Board.Eligible, _state.Study) is [var group, ..]
        ? _rounds.StandingsOf(group).Favourite
        : null;

    private IEnumerable<string> Margins(SafeChoice pick)
    {
        string step = StepLimit.KeyOf(pick.Cells[0].Settings);
        bool HasMargin(string key) => pick.Cells.All(cell => cell.Settings.Find(key)?.Number > 0)
            && (key == step || pick.Cells.All(cell => !cell.RunsToLimit));
        int? cap = IterationCap(pick);
        return new[] { step, Keys.DeltaFactor }.Where(HasMargin)
            .SelectMany(key => new MarginSearch(_state, pick, key, cap).Run());
    }

    // Near its edge the pick can take any time, in each of its runs and for both margins.
    private int? IterationCap(SafeChoice pick)
    {
        var runs = pick.Cells.SelectMany(cell => cell.Results).ToList();
        double workPerStep = runs.Sum(run => (double)run.Work) / runs.Sum(run => run.Iterations + 1.0);
        double affordable = ShareForMargins * _state.Board.GridWork / ((2 * runs.Count) + 10) / workPerStep;
        double longest = runs.Max(run => run.Iterations) + 1.0, size = pick.Cells.Max(cell => JobOrder.SizeOf(cell.Settings));
        double least = _state.SavesWork
            ? LeastPatience * longest
            : Math.Max(LeastPatienceInSmallStudies * longest, Math.Min(ValuesInAMoment / size, int.MaxValue / 2));
        double cap = Math.Ceiling(Numbers.Round(Math.Max(affordable, least), 2));
        return !pick.Cells[0].RunsToLimit && pick.Cells.Any(cell => cap < cell.Settings.Number(Keys.MaxIterations))
            ? (int)cap
            : null;
    }
}
