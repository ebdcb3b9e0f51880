namespace Ahb.Sweep;

/// <summary>The problems and methods that a study can name.</summary>
public sealed class Catalog : IDisposable
{
    private Catalog(IReadOnlyList<ProblemKind> problems, IReadOnlyList<MethodKind> methods, IReadOnlyList<string> plugins)
    {
        Problems = problems;
        Methods = methods;
        Plugins = plugins;
    }

    public static Catalog BuiltIn { get; } =
        new([new FredholmKind(), new TomographyKind(), new EllipticKind(), new MatrixKind()], MethodKind.BuiltIn, []);

    /// <summary>The name and hash of each loaded plugin.</summary>
    public IReadOnlyList<string> Plugins { get; }

    internal IReadOnlyList<ProblemKind> Problems { get; }

    internal IReadOnlyList<MethodKind> Methods { get; }

    /// <summary>This catalog with the kinds of a plugin's assembly.</summary>
    public Catalog WithPlugin(string path)
    {
        var plugin = PluginFile.Load(path);
        return Plugins.Contains(plugin.Identity) ? this : With(path, plugin.Identity, plugin.Problems, plugin.Methods);
    }

    /// <summary>Lets go of what the plugins have built. They stay usable.</summary>
    public void Dispose()
    {
        foreach (var kind in Problems)
        {
            kind.Release();
        }
    }

    internal Catalog With(string path, string plugin, IEnumerable<ProblemKind> problems, IEnumerable<MethodKind> methods)
    {
        var more = new Catalog([.. Problems, .. problems], [.. Methods, .. methods], [.. Plugins, plugin]);
        var counts = more.Problems.CountBy(kind => kind.Name).Concat(more.Methods.CountBy(kind => kind.Name));
        return counts.FirstOrDefault(kind => kind.Value > 1).Key is not { } taken ? more
            : throw new BadInputException($"The plugin {path} defines '{taken}', and that kind exists already. Rename one.");
    }

    internal ProblemKind? FindProblem(string name) => Problems.FirstOrDefault(kind => kind.Name == name);

    internal ProblemKind ProblemOf(Settings settings) =>
        FindProblem(settings.Text(Keys.Problem)) ?? throw Unknown(settings.Text(Keys.Problem));

    internal MethodKind? FindMethod(string name) => Methods.FirstOrDefault(kind => kind.Name == name);

    internal MethodKind MethodOf(Settings settings) =>
        FindMethod(settings.Text(Keys.Method)) ?? throw Unknown(settings.Text(Keys.Method));

    private static FailureException Unknown(string kind) =>
        new($"This node does not know the kind '{kind}'. Run the same version of ahb on every node.");
}
