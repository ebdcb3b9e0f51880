namespace Ahb.Solvers;

/// <summary>What total variation takes to lie beyond an image's last row and column.</summary>
public enum TvBoundary
{
    /// <summary>The first row and column, so that opposite edges are drawn towards each other.</summary>
    Periodic,

    /// <summary>The same values again, so that the difference there is 0.</summary>
    Neumann,
}
