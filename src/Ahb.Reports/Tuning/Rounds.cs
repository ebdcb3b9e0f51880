using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// Races the choices over the draws, after irace (López-Ibáñez et al., 2016) and successive halving (Jamieson and Talwalkar,
/// 2016). Each method yields, in words, whenever it has named jobs whose results it needs to go on.
/// </summary>
internal sealed class Rounds(RaceState state)
{
    // A round that goes up to n draws keeps this share of the choices, divided by n. So all rounds cost about alike.
    private const double KeptShare = 0.3;
    private const int KeptInSmallStudies = 60;
    private const int FewestKept = 4;
    private const int MostChallengers = 16;

    // Of the whole grid's work. It binds where the good choices are also the costly ones.
    private const double ShareForOneRound = 0.009;
    private const double ShareForTheRace = 0.095;
    private const double ShareForLeaders = 0.08;

    private readonly ChoiceGrid _grid = state.Study.Grid;

    public IEnumerable<string> FirstPass()
    {
        for (int cell = 0; cell < state.Study.CellCount; cell++)
        {
            state.Race.Draws[cell] = 1;
        }

        yield return Record(_grid.Choices.Count, draws: 1, isRepechage: false);
        var left = _grid.Choices.ToHashSet();
        for (int draws = 1; draws < state.AllDraws && Eligible().Where(left.Contains).ToList() is [_, ..] running;)
        {
            draws = After(draws);
            int count = Math.Max(FewestKept, (int)(Math.Max(KeptShare * _grid.Choices.Count, KeptInSmallStudies) / draws));
            left = [.. Affordable(StandingsOf(running).Contenders(count), draws)];
            foreach (var choice in left)
            {
                Extend(choice, draws);
            }

            yield return Record(left.Count, draws, isRepechage: false);
        }
    }

    /// <summary>The choices that beat a dropped one may have proved unsafe since, so it gets another chance.</summary>
    public IEnumerable<string> Repechage()
    {
        while (Challengers() is [_, ..] some)
        {
            var steps = some.ConvertAll(choice => (Choice: choice, Draws: After(state.Board.DrawsOf(choice))));
            steps.ForEach(step => Extend(step.Choice, step.Draws));
            yield return Record(some.Count, steps.Max(step => step.Draws), isRepechage: true);
        }
    }

    public Standings StandingsOf(IReadOnlyList<Choice> choices) =>
        new(state.Board, choices, state.AllDraws, state.Study.ErrorTolerance);

    /// <summary>1, 2, 3, 5, 8, 12, 18 and so on, without a last step of only a few draws.</summary>
    private int After(int draws) => ((3 * draws) + 1) / 2 is var next && 1.2 * next < state.AllDraws ? next : state.AllDraws;

    // The rule has a sharp bar, and the grid's own pick often lies just under it. So spare work goes to those near it.
    private List<Choice> Challengers()
    {
        if (Eligible() is not [_, ..] all)
        {
            return [];
        }

        var (standings, board) = (StandingsOf(all), state.Board);
        bool hasWorkToSpare = !state.SavesWork || board.Work < ShareForTheRace * board.GridWork;
        var challengers = standings.Challengers(state.AllDraws, hasWorkToSpare ? Standings.ClearlyBeaten : 0);

        // With one situation, all regrets change alike.
        var leaders = standings.MayLead.Where(_ => board.Judged.Count > 1 && board.Work < ShareForLeaders * board.GridWork);
        return [.. challengers.Take(MostChallengers).Union(leaders.Take(MostChallengers))];
    }

    private IEnumerable<Choice> Affordable(IEnumerable<Choice> contenders, int draws)
    {
        var board = state.Board;
        double budget = state.SavesWork ? ShareForOneRound * board.GridWork : double.PositiveInfinity;
        foreach (var (rank, choice) in contenders.Index())
        {
            double cost = (draws - board.DrawsOf(choice)) * board.Judged.Sum(situation => board.MeanWork(choice, situation));
            if (rank < FewestKept || cost <= budget)
            {
                budget -= cost;
                yield return choice;
            }
        }
    }

    private IReadOnlyList<Choice> Eligible()
    {
        state.Race.SetAside.Clear();
        state.Race.SetAside.AddRange(_grid.Situations.Except(state.Board.Judged).Select(situation => situation.Index));
        return state.Board.Eligible;
    }

    private void Extend(Choice choice, int draws)
    {
        foreach (int cell in state.Board.Judged.Select(situation => choice.CellIn(situation)!.Value))
        {
            state.Race.Draws[cell] = Math.Max(state.Race.Draws[cell], draws);
        }
    }

    private string Record(int choices, int draws, bool isRepechage)
    {
        state.Race.Rounds.Add(new RaceRound { Choices = choices, Draws = draws, IsRepechage = isRepechage });
        return $"round {state.Race.Rounds.Count}, " + (isRepechage
            ? $"a second chance for {Numbers.Count(choices, "choice")}"
            : $"{Numbers.Count(choices)} of {Numbers.Count(_grid.Choices.Count, "choice")} left, {Numbers.Count(draws, "draw")}");
    }
}
