namespace Ahb.Solvers;

/// <summary>What one sequence of similar solves remembers: the red half of its last solution.</summary>
internal sealed class WarmStart(Checkerboard board)
{
    public NodeArray Solution { get; } = board.CreateArray();

    public void Clear() => Solution.Span.Clear();
}
