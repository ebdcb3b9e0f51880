using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The key reduce of the problems that are a stored matrix: where it applies, and what it takes.</summary>
internal static class ReduceKey
{
    public static KeySpec Spec { get; } =
        new(Keys.Reduce, new FlagRule(), "Iterate on the matrix's bidiagonal form, which is far faster in a sweep")
        {
            Implied = false,
        };

    /// <summary>False for a .NET plugin's own setting of that name.</summary>
    public static bool IsOn(ProblemKind kind, Settings settings) => settings.Find(Spec)?.Flag == true && IsKeyOf(kind);

    public static bool IsKeyOf(ProblemKind kind) => kind.OwnKeys.Contains(Spec);

    /// <summary>Why a method and a regularizer would give other iterates in another basis; null if they would not.</summary>
    public static Misfit? MisfitOf(MethodKind method, string regularizer) =>
        method.MayReadEntries
            ? new($"reduce = false, since {(method.Plugin is null ? "it reads" : "a plugin's method may read")} single entries, "
                + "which reduce = true mixes", "Remove reduce")
        : regularizer != QuadraticKind.Named
            ? new($"reduce = false with the {regularizer} regularizer, since reduce = true keeps only the quadratic one",
                $"Remove reduce, or under [regularizer] set kind = \"{QuadraticKind.Named}\"")
        : null;

    /// <summary>A problem's size with its reduced form, if it has one.</summary>
    public static ProblemSize Measure(ProblemKind kind, Settings settings, Inputs inputs)
    {
        var size = kind.Measure(settings, inputs);
        return IsOn(kind, settings)
            ? size with { OperatorBytes = size.OperatorBytes + ReducedProblem.Bytes(size.DataLength, size.Unknowns) }
            : size;
    }

    /// <summary>Throws a <see cref="BadSettingException"/> if reduce is on and the problem cannot be reduced.</summary>
    public static void Check(ProblemKind kind, Settings settings, Inputs inputs, ProblemSize size)
    {
        if (IsOn(kind, settings) && !kind.IsStoredMatrix(settings, inputs))
        {
            throw new BadSettingException(Spec, $"reduce = true needs a matrix, and the operator of {kind.Name} is made of "
                + "functions. Give ahb.Problem an array, or remove reduce.");
        }

        if (IsOn(kind, settings) && !ReducedProblem.IsPossible(size.DataLength, size.Unknowns))
        {
            throw new BadSettingException(Spec, $"reduce = true stores every entry, and {size.Description} has "
                + $"{Numbers.Count(size.DataLength * size.Unknowns)}, which is more than an array holds. Remove reduce.");
        }
    }
}
