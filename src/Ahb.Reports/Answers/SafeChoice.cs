using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A choice that converged in every draw of every situation.</summary>
/// <param name="Choice">The choice.</param>
/// <param name="Cells">Its cell in each situation.</param>
/// <param name="ErrorRegret">Its largest median error over the situations, as a multiple of the least of any safe choice.</param>
/// <param name="WorkRegret">The same for its work.</param>
internal sealed record SafeChoice(Choice Choice, IReadOnlyList<CellSummary> Cells, double ErrorRegret, double WorkRegret)
{
    public bool IsPastLimit => Cells.Any(cell => cell.IsPastLimit);

    public double Sweeps => Cells.Max(cell => cell.Settings.Find(Keys.InnerIterations)?.Number ?? 0);

    /// <summary>What it shares with the choices that differ from it only in their inner sweeps.</summary>
    public string IdentityWithoutSweeps => Choice.Stated.Identity(key => key != Keys.InnerIterations);
}
