namespace Ahb.Solvers;

/// <summary>One item for each of the <see cref="Lanes"/>, stored in place.</summary>
[InlineArray(Lanes.Count)]
internal struct Eight<T>
{
    private T _first;
}
