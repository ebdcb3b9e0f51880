using Ahb.Reports;
using Ahb.Sweep;
using OxyPlot;

namespace Ahb.Figures;

/// <summary>The error and the residual over the course of the first draw's runs.</summary>
internal sealed class CourseFigure
{
    private const int LongestLinearRun = 150;

    // A diverging run leaves the plot at this multiple of the start, so that it does not flatten the others.
    private const double Ceiling = 30;

    private static readonly string[] Columns = ["error", "relative_error", "residual", "alpha_n", "beta_n"];
    private static readonly string[] Clocks = ["n", "iterations", "seconds"];
    private static readonly Pen GoalPen = new(Pen.Grey, Thickness: 0.6);

    private readonly Analysis _analysis;
    private readonly Curves _curves;
    private readonly List<FirstDraw> _draws;
    private readonly Dictionary<FirstDraw, History> _histories;
    private readonly bool _byTime;
    private readonly Scale _x;

    private CourseFigure(Selection selection, bool byTime)
    {
        (_analysis, _curves, _byTime) = (selection.Analysis, Curves.Few(selection, []), byTime);
        _draws = FirstDraw.Read(_analysis, _curves, "history", run => run.ReadHistory()?.Iteration.Count > 0);
        _histories = _draws.ToDictionary(draw => draw, draw => draw.Run.ReadHistory()!);
        if (byTime && _draws.Exists(draw => _analysis.Results.ComparableSeconds(draw.Run) is null))
        {
            throw new BadInputException("Some of these runs have wall times from an older release, which do not compare with "
                + "processor times. Remove --x seconds.");
        }

        bool isLong = _histories.Values.Any(history => history.Iteration[^1] > LongestLinearRun);
        var times = _draws.SelectMany(Clock).Where(at => at > 0 || !isLong);
        _x = Scale.Around(byTime ? "time in seconds" : "iteration n", times, log: isLong, padding: 0.03);
    }

    public static Sheet Of(Selection selection, Figure figure)
    {
        Require(figure.X, "--x", Clocks);
        Require(figure.Value, "--value", Columns);
        return new CourseFigure(selection, byTime: figure.X == "seconds").Compose(figure.Value);
    }

    private static void Require(string? typed, string option, string[] known)
    {
        if (typed is not null && !known.Contains(typed))
        {
            throw new BadInputException($"A course figure has no {option} '{typed}'. {Spelling.Suggest(typed, known)}");
        }
    }

    private static double? GoalOf(FirstDraw draw) =>
        draw.Cell.RunsToLimit ? null : draw.Cell.Settings.ResidualGoal(draw.Run);

    private Sheet Compose(string? named)
    {
        string[] columns = named is not null ? [named]
            : HasAll("relative_error") ? ["relative_error", "residual"]
            : HasAll("error") ? ["error", "residual"]
            : ["residual"];
        if (named is not null && !_draws.Exists(draw => Read(draw, named).Any(double.IsFinite)))
        {
            throw new BadInputException($"These runs have no {named}. Choose another --value, such as residual.");
        }

        bool hasGoal = columns.Contains("residual") && _draws.Exists(draw => GoalOf(draw) > 0);
        return new(
        [
            new Legend(
            [
                .. _draws.Select(
                    draw => new LegendEntry(draw.Title, draw.Curve.Pen, draw.IsGood ? draw.Curve.Pen.Symbol : Symbol.Cross)),
                hasGoal ? new("τδ, where a run stops", GoalPen) : null,
            ]),
            .. Panel.Stack([.. columns.Select(column => Plot(column, columns.Length == 1 ? 125 : 90))]),
            Caption.Of(_analysis, ["A marker shows where a run ended.", .. FirstDraw.Notes(_curves, _draws)]),
        ]);
    }

    private bool HasAll(string column) => _draws.TrueForAll(draw => Read(draw, column).Any(double.IsFinite));

    private IEnumerable<double> Clock(FirstDraw draw) =>
        _byTime ? _histories[draw].Seconds : _histories[draw].Iteration.Select(n => (double)n);

    private IEnumerable<double> Read(FirstDraw draw, string column) => column switch
    {
        "residual" => _histories[draw].Residual,
        "alpha_n" => _histories[draw].Alpha,
        "beta_n" => _histories[draw].Beta,
        "error" => _histories[draw].Error,
        _ => InverseNormOfTruth(draw.Cell) is var factor ? _histories[draw].Error.Select(error => error * factor) : [],
    };

    // A diverged run's errors are infinite, so another run of the same problem may have to give it.
    private double InverseNormOfTruth(CellSummary cell) => _analysis.Cells.Where(other => other.Scenario == cell.Scenario)
        .SelectMany(other => other.Results).Select(run => run.RelativeError / run.Error ?? double.NaN)
        .FirstOrDefault(double.IsFinite, double.NaN);

    private Panel Plot(string column, double height)
    {
        double[] goals =
            column == "residual" ? [.. _draws.Select(GoalOf).OfType<double>().Where(goal => goal > 0).Distinct()] : [];
        var panel = new Panel(_x, ScaleOf(column, goals), height);
        panel.Lines.AddRange(goals.Select(goal => GoalPen.Line([new(_x.Min, goal), new(_x.Max, goal)])));
        foreach (var draw in _draws.Where(draw => Read(draw, column).Any(double.IsFinite)))
        {
            var points = Clock(draw).Zip(Read(draw, column), (x, y) => new DataPoint(x, y))
                .Where(point => !double.IsNaN(point.Y)).ToList();
            panel.Lines.Add(draw.Curve.Pen.Line(points.Where(point => point.X >= _x.Min && (point.Y > 0 || !panel.Y!.IsLog))));
            panel.Marks.Add(new(
                Math.Max(points[^1].X, _x.Min), Math.Clamp(points[^1].Y, panel.Y!.Min, panel.Y.Max),
                draw.IsGood ? draw.Curve.Pen.Symbol! : Symbol.Cross));
        }

        return panel;
    }

    private Scale ScaleOf(string column, double[] goals)
    {
        double[] values = [.. _draws.SelectMany(draw => Read(draw, column)).Where(double.IsFinite)];
        if (column is "alpha_n" or "beta_n")
        {
            return Scale.Around(column == "beta_n" ? "momentum βₙ" : "step αₙ", values, log: column == "alpha_n");
        }

        double ceiling = Ceiling * _draws.Max(draw => Read(draw, column).FirstOrDefault(double.IsFinite));
        var shown = _draws.SelectMany(draw => Read(draw, column).Select(value => draw.IsGood ? value : Math.Min(value, ceiling)));
        var measure = column switch { "residual" => Measure.Residual, "error" => Measure.Error, _ => Measure.RelativeError };
        return Scale.Around(Quantity.TitleOf(measure), shown.Concat(goals).Where(value => value > 0), log: true);
    }
}
