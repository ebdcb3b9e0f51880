using System.Numerics;

namespace Ahb.Solvers;

/// <summary>A function of one number, applied to each lane on its own.</summary>
internal interface IPointwise
{
    Vector<double> Of(Vector<double> xi);
}
