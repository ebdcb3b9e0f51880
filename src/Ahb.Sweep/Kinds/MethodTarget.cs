namespace Ahb.Sweep;

/// <summary>One problem with one regularizer. Each of a method's needs is null if they meet it.</summary>
internal sealed record MethodTarget(ProblemKind Problem, Settings Settings, Inputs Inputs, string Regularizer)
{
    /// <summary>Null if the method applies.</summary>
    public Misfit? MisfitOf(MethodKind method) =>
        method.MisfitTo(this) ?? (ReduceKey.IsOn(Problem, Settings) ? ReduceKey.MisfitOf(method, Regularizer) : null);

    public Misfit? NeedsLinearProblem() =>
        Problem.IsLinearAt(Settings, Inputs) ? null : new($"a linear problem, and {Problem.Name} is nonlinear");

    public Misfit? NeedsNoNegativeEntries() => Problem.HasNegativeEntries(Settings, Inputs)
        ? new($"an operator without negative entries, and that of {Problem.Name} has some")
        : null;

    public Misfit? NeedsRegularizer(params string[] kinds) => kinds.Contains(Regularizer)
        ? null
        : new($"the {string.Join(", ", kinds[..^1])}{(kinds.Length > 1 ? " or " : "")}{kinds[^1]} regularizer, "
            + $"not {Regularizer}",
            $"Under [regularizer], set kind = \"{kinds[0]}\"");

    public Misfit? NeedsLeastSquares() => NeedsLinearProblem() ?? NeedsRegularizer(QuadraticKind.Named);
}

/// <summary>Why a method does not apply.</summary>
/// <param name="Need">To follow "It needs".</param>
/// <param name="Remedy">What would make it apply, if anything would.</param>
internal sealed record Misfit(string Need, string? Remedy = null);
