using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A choice that may still be safe, with the logarithms of the regrets that it is expected to end with.</summary>
internal sealed record Entrant(Choice Choice, int Draws, bool IsPastLimit, Forecast Error, Forecast Work);

/// <summary>The recommendation's rule on forecasts: which choices could still be its answer, or change it.</summary>
internal sealed class Standings
{
    // In standard deviations. A choice that is further behind is clearly beaten.
    public const double ClearlyBeaten = 2.5;

    // Differences below these shares are not worth a draw.
    private const double ErrorResolution = 0.005;
    private const double WorkResolution = 0.02;
    private const double WorthARepechage = 0.1;

    private readonly double _tolerance;
    private readonly bool _errorDecides;
    private readonly List<Choice> _situationLeaders = [];
    private readonly List<Choice> _mayLead = [];

    public Standings(Scoreboard board, IReadOnlyList<Choice> choices, int allDraws, double errorTolerance)
    {
        _tolerance = Forecast.Logarithm(1 + errorTolerance);
        _errorDecides = board.SettingsOf(choices[0]).All(settings => settings.RunsToLimit);
        int[] draws = [.. choices.Select(board.DrawsOf)];
        Forecast[] In(Situation situation, Func<JobResult, double> read, double usualScatter) => Forecast.Of(
            [.. choices.Select((choice, at) =>
                Enumerable.Range(0, draws[at]).Select(draw => read(board.RunOf(choice, situation, draw))).ToArray())],
            allDraws,
            usualScatter);

        var (errors, work) = (new Forecast[choices.Count], new Forecast[choices.Count]);
        foreach (var (place, situation) in board.Judged.Index())
        {
            var (error, cost) = (In(situation, run => run.Error ?? 1, 0.08), In(situation, run => run.Work, 0.15));
            AddRegrets(errors, error, draws, isFirst: place == 0);
            AddRegrets(work, cost, draws, isFirst: place == 0);
            NoteLeaders(choices, draws, error, cost);
        }

        bool IsPastLimit(Choice choice) => board.SettingsOf(choice).Any(settings => StepLimit.IsExceeded(settings) == true);
        All = [.. choices.Select((choice, at) => new Entrant(choice, draws[at], IsPastLimit(choice), errors[at], work[at]))];
    }

    public IReadOnlyList<Entrant> All { get; }

    private List<Entrant> WithinTheory => field ??= [.. All.Where(entrant => !entrant.IsPastLimit)];

    /// <summary>Dropped choices that may be the most accurate in a situation, and would then change every error regret.</summary>
    public IEnumerable<Choice> MayLead => _mayLead;

    /// <summary>The choice that the rule would take if the forecasts were exact; within its theory if any is.</summary>
    public Choice Favourite => FavouriteOf(WithinTheory.Count > 0 ? WithinTheory : All).Choice;

    /// <summary>
    /// About this many choices to go on with, the most needed first: most for the pick, and some for the other roles.
    /// </summary>
    public IEnumerable<Choice> Contenders(int count)
    {
        static IEnumerable<Choice> First(int most, IEnumerable<Entrant> entrants) =>
            entrants.Take(most).Select(one => one.Choice);
        int few = Math.Max(1, count / 6);

        // A role's choices take their turns from the first on, a stride apart.
        (IEnumerable<Choice> Choices, int First, int Stride)[] roles =
        [
            (First(count, ForPick(WithinTheory)), 0, 1),
            (First(few + 1, ForAccuracy(WithinTheory)), 0, 3),
            (First(few, ForPick(All)), 3, 4),
            (First(1, ForAccuracy(All)), 3, 1),
            (First(_errorDecides ? 0 : few, All.OrderBy(entrant => entrant.Work.Value)), 3, 6),

            // The best of each situation are what the others' regrets are measured by.
            (_situationLeaders.Distinct().Take(count), 3, 3),
        ];
        return roles.SelectMany(role => role.Choices.Select((choice, rank) => (choice, Turn: role.First + (rank * role.Stride))))
            .OrderBy(entry => entry.Turn).Select(entry => entry.choice).Distinct();
    }

    /// <summary>Those with draws left that may be clearly better than the pick among those that have run all.</summary>
    /// <param name="allDraws">The study's number of draws.</param>
    /// <param name="doubts">How many standard deviations a challenger may be too inaccurate by.</param>
    public IEnumerable<Choice> Challengers(int allDraws, double doubts)
    {
        var among = WithinTheory.Count > 0 ? WithinTheory : All;
        var finished = among.Where(entrant => entrant.Draws >= allDraws).ToList();
        if (finished.Count == 0)
        {
            return ForPick(among).Take(1).Concat(ForAccuracy(among).Take(1)).Union(ForPick(among)).Select(one => one.Choice);
        }

        var (holder, bar) = (FavouriteOf(finished), BarOf(finished));
        var open = among.Where(entrant => entrant.Draws < allDraws).ToList();
        var faster = open.Where(entrant => !_errorDecides && entrant.Work.Value < holder.Work.Value - WorthARepechage)
            .Select(entrant => (Entrant: entrant, Behind: (entrant.Error.Value - bar) / (entrant.Error.Doubt + ErrorResolution)))
            .Where(entry => entry.Behind <= doubts).OrderBy(entry => Math.Max(entry.Behind, -1) + entry.Entrant.Work.Value)
            .Select(entry => entry.Entrant);

        // A far more accurate choice would lower the bar.
        double least = bar - _tolerance;
        var moreAccurate = open.Where(entrant => entrant.Error.Value + (2 * entrant.Error.Doubt) < least - 0.02)
            .OrderBy(entrant => PricedError(entrant.Error, entrant.Work.Value)).Take(2);
        return moreAccurate.Union(faster).Select(entrant => entrant.Choice);
    }

    // Measured by the choices with the most draws, as the rule will measure the finalists.
    private static void AddRegrets(Forecast[] regrets, Forecast[] medians, int[] draws, bool isFirst)
    {
        int most = draws.Max();
        double least = medians.Where((_, at) => draws[at] == most).Min(median => median.Value);
        for (int at = 0; at < regrets.Length; at++)
        {
            var here = medians[at] with { Value = medians[at].Value - least };
            regrets[at] = isFirst || here.Value > regrets[at].Value ? here : regrets[at];
        }
    }

    // Of two about equally accurate choices, the cheaper sets the bar as well. 100 times the work must gain 2% and a doubt.
    private static double PricedError(Forecast error, double workRegret) =>
        error.Value + ((0.005 + (error.Doubt / 5)) * workRegret);

    private static IEnumerable<Entrant> ForAccuracy(IReadOnlyList<Entrant> among)
    {
        double least = among.Select(entrant => entrant.Error.Value).DefaultIfEmpty().Min();
        return among.Where(entrant => entrant.Error.Value - least <= ClearlyBeaten * (entrant.Error.Doubt + ErrorResolution))
            .OrderBy(entrant => PricedError(entrant.Error, entrant.Work.Value));
    }

    private void NoteLeaders(IReadOnlyList<Choice> choices, int[] draws, Forecast[] error, Forecast[] work)
    {
        double leastWork = work.Min(forecast => forecast.Value);
        int[] byError = [.. Enumerable.Range(0, choices.Count).OrderBy(at => PricedError(error[at], work[at].Value - leastWork))];
        _situationLeaders.Add(choices[byError[0]]);
        _situationLeaders.Add(choices[Array.FindIndex(work, forecast => forecast.Value == leastWork)]);

        int most = draws.Max();
        double least = byError.Where(at => draws[at] == most).Min(at => error[at].Value);
        _mayLead.AddRange(byError.Where(at => draws[at] < most && error[at].Value - error[at].Doubt < least - 0.02)
            .Take(2).Select(at => choices[at]));
    }

    /// <summary>The largest error regret that is accurate enough.</summary>
    private double BarOf(IReadOnlyList<Entrant> among) => among.Min(entrant => entrant.Error.Value) + _tolerance;

    private Entrant FavouriteOf(IReadOnlyList<Entrant> among)
    {
        double bar = BarOf(among);
        return _errorDecides
            ? among.MinBy(entrant => entrant.Error.Value)!
            : among.Where(entrant => entrant.Error.Value <= bar).MinBy(entrant => entrant.Work.Value)!;
    }

    /// <summary>Those that are not clearly beaten, the likeliest pick first.</summary>
    private IEnumerable<Entrant> ForPick(IReadOnlyList<Entrant> among)
    {
        if (_errorDecides || among.Count == 0)
        {
            return ForAccuracy(among);
        }

        // The work to beat is that of a choice that is accurate enough with room to spare, since one at the bar may yet fall.
        double bar = BarOf(among);
        double toBeat = among.Where(entrant => entrant.Error.Value + Math.Min(entrant.Error.Doubt, _tolerance / 2) <= bar)
            .Min(entrant => entrant.Work.Value);
        double Behind(Entrant entrant) => Math.Max(
            (entrant.Error.Value - bar) / (entrant.Error.Doubt + ErrorResolution),
            (entrant.Work.Value - toBeat) / (entrant.Work.Doubt + WorkResolution));
        return among.Where(entrant => Behind(entrant) <= ClearlyBeaten).OrderBy(Behind).Prepend(FavouriteOf(among)).Distinct();
    }
}
