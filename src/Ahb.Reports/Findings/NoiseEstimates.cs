using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What the pilot runs found: the noise level, its cost, and whether the model fits.</summary>
internal sealed class NoiseEstimates
{
    private readonly List<Pilot> _pilots;
    private readonly Analysis _analysis;

    public NoiseEstimates(Analysis analysis)
    {
        _analysis = analysis;
        _pilots = [.. analysis.Cells.Where(cell => cell.Settings.IsMeasured || cell.Settings.EstimatesDelta)
            .SelectMany(cell => cell.Results.Where(run => run.Estimate is not null), (cell, run) => new Pilot(cell, run))
            .DistinctBy(pilot => (pilot.Cell.Settings.EstimatesDelta, pilot.Level.Delta, pilot.Level.DataNorm))];
    }

    private List<Pilot> Used => field ??= _pilots.FindAll(pilot => pilot.Cell.Settings.EstimatesDelta);

    /// <summary>Null unless the study estimates its level.</summary>
    public Finding? Describe(Naming naming) => Used.Count == 0 ? null : Finding.Of("Noise level", Levels(naming), Cost());

    public string? Unsettled()
    {
        var unsettled = Used.FindAll(pilot => !pilot.Level.IsSettled);
        return unsettled.Count == 0 ? null
            : $"{EstimatedLevel.NotSettled}{Share(unsettled, Used)} If you know the level, state it under [noise]; a "
                + "regularizer that says more, such as nonnegative, also helps.";
    }

    /// <summary>Null unless a pilot says that the model does not fit its measured data.</summary>
    public string? Misfit()
    {
        var measured = _pilots.FindAll(pilot => pilot.Cell.Settings.IsMeasured);
        var misfits = measured.FindAll(pilot => pilot.Level.Misfit is not null);
        return misfits.MaxBy(pilot => pilot.Level.Share) is not { } worst ? null
            : $"The model does not fit the data: {worst.Level.Misfit}.{Share(misfits, measured)} A run that converges may "
                + $"then give a wrong solution. {(_analysis.IsDiagnosed ? "The warning on the study names the likely cause."
                    : EstimatedLevel.WhatToCheck(worst.Cell.Settings))}";
    }

    private static string Range(IEnumerable<double> values) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(Numbers.Brief).Distinct());

    private static string Share(List<Pilot> some, List<Pilot> all) => all.Count == 1 ? ""
        : $" That holds for {Numbers.Count(some.Count)} of {Numbers.Count(all.Count, "estimate")}"
            + (some.Count < all.Count && some[0].Cell.Scenario != "" ? $", such as with {some[0].Cell.Scenario}." : ".");

    private string Levels(Naming naming)
    {
        if (Used is [var only] && only.Cell.Settings.IsMeasured)
        {
            return $"Estimated from the data as δ = {only.Level.InWords}.";
        }

        var simulated = Used.FindAll(pilot => !pilot.Cell.Settings.IsMeasured && pilot.Run.Delta > 0);
        if (simulated.Count == 0)
        {
            var least = Used.MinBy(pilot => pilot.Level.Share)!;
            return $"Estimated from the data as {Range(Used.Select(pilot => pilot.Level.Share))} of their norm"
                + (Used.Count > 1 ? $", and least with {naming.Scenario(least.Cell.Settings)}" : "")
                + ". The column delta_used has each run's δ.";
        }

        double[] ratios = [.. simulated.Select(pilot => pilot.Level.Delta / pilot.Run.Delta)];
        int close = ratios.Count(ratio => Math.Abs(ratio - 1) <= 0.05);
        return $"Estimated as {Range(ratios)} times the true δ; {Numbers.Count(close)} "
            + $"of {Numbers.Count(ratios.Length, "estimate")} came within 5%.";
    }

    private string Cost() => $"That took {Numbers.Count(Used.Sum(pilot => pilot.Level.Work), "operator application")} and "
        + $"{Numbers.Duration(Used.Sum(pilot => pilot.Level.Seconds))}, which the methods' work and times leave out.";

    private sealed record Pilot(CellSummary Cell, JobResult Run)
    {
        public EstimatedLevel Level => Run.Estimate;
    }
}
