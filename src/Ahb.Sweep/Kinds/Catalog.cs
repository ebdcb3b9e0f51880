namespace Ahb.Sweep;

/// <summary>The problems, regularizers and methods that a study can name.</summary>
public sealed class Catalog : IDisposable
{
    // The built-in kinds come first. One that a plugin's kind hides stays, for other studies' jobs on a worker.
    private readonly IReadOnlyList<Kind> _kinds;

    private Catalog(IReadOnlyList<Kind> kinds, IReadOnlyList<string> plugins) => (_kinds, Plugins) = (kinds, plugins);

    public static Catalog BuiltIn { get; } = new(BuiltInKinds.All, []);

    /// <summary>The name and hash of each loaded plugin.</summary>
    public IReadOnlyList<string> Plugins { get; }

    /// <summary>What runs the plugins' code besides .NET, with the versions.</summary>
    public IEnumerable<string> Runtimes => _kinds.Select(kind => kind.Runtime).OfType<string>().Distinct();

    public IEnumerable<string> MethodNames => Visible<MethodKind>().Select(kind => kind.Name);

    /// <summary>Whether a key that needs no plugin takes only whole numbers.</summary>
    public static bool IsWholeNumber(string key) =>
        KeyRules.BuiltInKeys.Any(spec => spec.Key == key && spec.Rule is NumberRule { IsWhole: true });

    /// <summary>Whether a plugin's file is a Python script, and not an assembly.</summary>
    public static bool IsScript(string path) => path.EndsWith(".py", StringComparison.OrdinalIgnoreCase);

    /// <summary>This catalog with the kinds of a plugin's assembly or script.</summary>
    public Catalog WithPlugin(string path) =>
        With(path, IsScript(path) ? PythonScript.Load(path, Interpreter.OfEnvironment).Kinds : PluginFile.Load(path).Kinds);

    /// <summary>Lets go of what the plugins have built or started. They stay usable.</summary>
    public void Dispose()
    {
        foreach (var kind in _kinds)
        {
            kind.Release();
        }
    }

    /// <summary>This catalog with the kinds of one plugin, unless it has them already.</summary>
    internal Catalog With(string path, IReadOnlyList<Kind> kinds)
    {
        if (!Plugins.Contains(kinds[0].Plugin))
        {
            return With(path, kinds[0].Plugin!, kinds);
        }

        kinds[0].Release();
        return this;
    }

    internal Catalog With(string path, string plugin, IReadOnlyList<Kind> kinds)
    {
        var more = new Catalog([.. _kinds, .. kinds], [.. Plugins, plugin]);
        if ((more.NameOfTwoPlugins<ProblemKind>() ?? more.NameOfTwoPlugins<MethodKind>()) is { } taken)
        {
            throw new BadInputException($"The plugin {path} defines '{taken}', and that kind exists already. Rename one.");
        }

        return more;
    }

    /// <summary>
    /// The kinds that a study can name. A plugin's kind hides a built-in one of its name, so that a plugin keeps working
    /// when a later release takes that name.
    /// </summary>
    internal IEnumerable<T> Visible<T>()
        where T : Kind => _kinds.OfType<T>().GroupBy(kind => ChoiceRule.Plain(kind.Name), (_, alike) => alike.Last());

    /// <summary>The kind that a study means by a name.</summary>
    internal T? Named<T>(string? name)
        where T : Kind => _kinds.OfType<T>().LastOrDefault(kind => kind.Name == name);

    internal bool HidesBuiltIn<T>(T kind)
        where T : Kind => kind.Plugin is not null
        && _kinds.OfType<T>().Any(other => other.Plugin is null && other.Name == ChoiceRule.Plain(kind.Name));

    /// <summary>A job's problem; null if it is from a plugin that is not loaded, or from a later release.</summary>
    internal ProblemKind? FindProblem(Settings settings) => Find<ProblemKind>(settings, Keys.Problem, Keys.ProblemPlugin);

    internal MethodKind? FindMethod(Settings settings) => Find<MethodKind>(settings, Keys.Method, Keys.MethodPlugin);

    internal ProblemKind ProblemOf(Settings settings) => FindProblem(settings) ?? throw Unknown(settings.Text(Keys.Problem));

    internal MethodKind MethodOf(Settings settings) => FindMethod(settings) ?? throw Unknown(settings.Text(Keys.Method));

    internal RegularizerKind RegularizerOf(Settings settings) =>
        Named<RegularizerKind>(settings.Text(Keys.Regularizer)) ?? throw Unknown(settings.Text(Keys.Regularizer));

    private static FailureException Unknown(string kind) =>
        new($"This node does not know the kind '{kind}'. Run the same version of ahb on every node.");

    private T? Find<T>(Settings settings, string kindKey, string pluginKey)
        where T : Kind
    {
        var (name, plugin) = (settings.Text(kindKey), settings.Find(pluginKey)?.Text);
        return _kinds.OfType<T>().FirstOrDefault(kind => kind.Name == name && kind.Plugin == plugin);
    }

    private string? NameOfTwoPlugins<T>()
        where T : Kind =>
        _kinds.OfType<T>().Where(kind => kind.Plugin is not null).CountBy(kind => kind.Name)
            .FirstOrDefault(name => name.Value > 1).Key;
}
