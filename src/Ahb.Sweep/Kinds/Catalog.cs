namespace Ahb.Sweep;

/// <summary>The problems, regularizers and methods that a study can name.</summary>
public sealed class Catalog
{
    private Catalog(IReadOnlyList<ProblemKind> problems, IReadOnlyList<MethodKind> methods)
    {
        Problems = problems;
        Methods = methods;
    }

    public static Catalog BuiltIn { get; } =
        new([new FredholmKind(), new TomographyKind(), new EllipticKind()], MethodKind.BuiltIn);

    internal IReadOnlyList<ProblemKind> Problems { get; }

    internal IReadOnlyList<MethodKind> Methods { get; }

    internal ProblemKind? FindProblem(string name) => Problems.FirstOrDefault(kind => kind.Name == name);

    internal ProblemKind ProblemOf(Settings settings) =>
        FindProblem(settings.Text(Keys.Problem)) ?? throw Unknown(settings.Text(Keys.Problem));

    internal MethodKind? FindMethod(string name) => Methods.FirstOrDefault(kind => kind.Name == name);

    internal MethodKind MethodOf(Settings settings) =>
        FindMethod(settings.Text(Keys.Method)) ?? throw Unknown(settings.Text(Keys.Method));

    private static FailureException Unknown(string kind) =>
        new($"This node does not know the kind '{kind}'. Run the same version of ahb on every node.");
}
