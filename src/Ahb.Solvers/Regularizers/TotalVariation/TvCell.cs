using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>Eight pixels of a column: the image y, its target ξ and the dual field p = (u, v).</summary>
internal struct TvCell
{
    public Vector512<double> Y;
    public Vector512<double> Xi;
    public Vector512<double> U;
    public Vector512<double> V;
}
