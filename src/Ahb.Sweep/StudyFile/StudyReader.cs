namespace Ahb.Sweep;

/// <summary>A study that passed every check, with the arrays and the kinds that it names.</summary>
public sealed record LoadedStudy(Study Study, Inputs Inputs, Catalog Catalog, IReadOnlyList<string> Warnings)
{
    /// <summary>How each array file was read.</summary>
    public IReadOnlyList<FileReading> Files { get; init; } = [];
}

/// <summary>Reads a study file and refuses a bad one with all its faults at once.</summary>
public sealed class StudyReader
{
    /// <summary>In place of a file's name. The study's paths then start at the current folder.</summary>
    public const string StandardInput = "-";

    private const int LargestFile = 16 << 20;

    private readonly string _path;
    private readonly Catalog _catalog;
    private readonly Faults _faults;
    private readonly Inputs _inputs = new();

    private StudyReader(string path, Catalog catalog)
    {
        _path = path;
        _catalog = catalog;
        _faults = new Faults(path);
    }

    /// <summary>Reads a file, or the shipped example of that name. Only if it solves here must it fit in memory here.</summary>
    public static LoadedStudy Load(string fileOrExample, Catalog catalog, bool solvesHere = true)
    {
        var reader = new StudyReader(fileOrExample, catalog);
        return reader.Read(reader.TextOf(fileOrExample), solvesHere);
    }

    /// <summary>The name of the study in a file. Nothing else is checked, so its plugins and arrays may be gone.</summary>
    public static string NameOf(string file)
    {
        var reader = new StudyReader(file, Catalog.BuiltIn);
        var root = TomlNode.Parse(reader.TextOf(file), reader._faults)?.Table ?? throw reader._faults.ToException();
        return root.GetValueOrDefault(CommonKeys.Name)?.Content as string ?? (root.ContainsKey("method")
            ? Path.GetFileNameWithoutExtension(file)
            : throw new BadInputException($"{file} is not a study. Give a study's file, or a name that 'ahb status' lists."));
    }

    /// <summary>Whether a file has the very text that a study was run from.</summary>
    public static bool IsFileOf(string file, Study study) =>
        new StudyReader(file, Catalog.BuiltIn).TextOf(file) == study.Definition.Text;

    public static string NoSuchFile(string path) => $"There is no study file or example '{path}'. "
        + (UserPath.WindowsRemedy(path) is not null && path.Contains('\\') ? "Write / in place of each backslash."
            : $"Check the path, or name an example: {string.Join(", ", Examples.Names)}.");

    /// <summary>Reads a study's text. The path appears in messages, and array files are relative to it.</summary>
    internal static LoadedStudy Parse(string text, string path, Catalog catalog) =>
        new StudyReader(path, catalog).Read(text, solvesHere: true);

    private string TextOf(string path)
    {
        if (path != StandardInput && !File.Exists(path))
        {
            return Examples.Find(path) ?? throw new BadInputException(NoSuchFile(path));
        }

        try
        {
            string text = TextFile.Decode(BytesOf(path) ?? [0], out bool guessed);
            if (guessed)
            {
                _faults.Warn(
                    1, "The file is not UTF-8, so it was read as Windows-1252. If a label looks wrong, save it as UTF-8.");
            }

            return !text.Contains('\0')
                ? text
                : throw new BadInputException($"{path} is not a study. Give a TOML text file; 'ahb init' writes one.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path} cannot be read: {error.Message} Check its permissions.");
        }
    }

    /// <summary>Null if it is too large for a study.</summary>
    private static byte[]? BytesOf(string path)
    {
        using var stream = path == StandardInput ? Console.OpenStandardInput() : File.OpenRead(path);
        var bytes = new byte[Math.Min(stream.CanSeek ? stream.Length : LargestFile, LargestFile) + 1];
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length <= LargestFile ? bytes[..length] : null;
    }

    private static Keep KeepOf(Value? choice) => Enum.Parse<Keep>(choice!.Text, ignoreCase: true);

    private LoadedStudy Read(string text, bool solvesHere)
    {
        var root = TomlNode.Parse(text, _faults) ?? throw _faults.ToException();
        var files = new StudyFiles(Path.GetDirectoryName(_path) ?? "", _inputs, _faults);
        var rules = new KeyRules(_catalog, files);
        var (shared, methods) = GivenKeys.Read(root, rules, _faults);
        if (methods.Count == 0)
        {
            _faults.Add(1, "The study has no method. Add [[method]] with, for instance, kind = \"ahb\".");
        }

        var definition = ReadHeader(shared, text);
        ReadGroups(root.Table!.GetValueOrDefault(Keys.Together), shared, methods, definition);
        var drafts = Draft(shared, methods);
        RefuseUnused(shared, [.. drafts.Select(draft => draft.Shared)]);
        foreach (var method in methods.Where(_ => !drafts.Exists(draft => draft.Shared.IsUndecided)))
        {
            RefuseUnused(method, [.. drafts.SelectMany(draft => draft.Methods).Where(block => block.Given == method)]);
        }

        RefuseTooMany(drafts, definition.Repetitions, shared);
        var checks = new StudyChecks(_catalog, _inputs, _faults, solvesHere);
        checks.AddBranches(definition, drafts);
        checks.CheckBaseline(definition, shared.LineOf(CommonKeys.Baseline));
        if (definition.Repetitions > 1 && (shared.Axes.ContainsKey(Keys.Data) || shared.Axes.ContainsKey(Keys.Direction)))
        {
            _faults.Warn(shared.LineOf(CommonKeys.Repetitions),
                "No noise is drawn, so the repetitions differ only in their time.");
        }

        _faults.ThrowIfAny();
        var study = new Study(definition);
        if (study.HasRepeats)
        {
            checks.CheckLabels(study, methods);
        }

        checks.CheckChoices(study, root.Table!.GetValueOrDefault(Keys.Together));
        _faults.ThrowIfAny();
        return new(study, _inputs, _catalog, _faults.Warnings) { Files = files.Readings };
    }

    private StudyDefinition ReadHeader(GivenKeys shared, string text)
    {
        if (!shared.Axes.ContainsKey(CommonKeys.Name))
        {
            var stem = new TomlNode(1, _path == StandardInput ? "study" : Path.GetFileNameWithoutExtension(_path));
            shared.Axes[CommonKeys.Name] = GivenAxis.Read("name, taken from the file's,", stem, new NameRule(), _faults);
        }

        return new()
        {
            Name = shared.TakeSingle(CommonKeys.Name)?.Text ?? "",
            Text = text,
            NumericsVersion = Solvers.Numerics.Version,
            Repetitions = (int)shared.TakeSingle(CommonKeys.Repetitions)!.Number,
            Solutions = KeepOf(shared.TakeSingle(CommonKeys.Solutions)),
            History = KeepOf(shared.TakeSingle(CommonKeys.History)),
            Baseline = shared.TakeSingle(CommonKeys.Baseline)?.Text ?? "",
            ErrorTolerance = shared.TakeSingle(CommonKeys.ErrorTolerance)!.Number,
            Format = Study.DefinitionFormat,
            Folder = Path.GetDirectoryName(_path) ?? "",
        };
    }

    private void ReadGroups(TomlNode? together, GivenKeys shared, List<GivenKeys> methods, StudyDefinition definition)
    {
        if (together is not null)
        {
            new GivenGroups(shared, methods, _faults).Read(together);
        }

        foreach (var (line, message) in CrossedFiles.Find(shared, methods, together))
        {
            _faults.Notice(line, message);
            definition.Notices.Add(message);
        }
    }

    private List<BranchDraft> Draft(GivenKeys shared, List<GivenKeys> methods)
    {
        var declarations = new Declarations(_catalog, _inputs);
        return [.. BlockBuilder.ForEachChoice(shared, _faults, declarations.DeclareShared).Select(common =>
            new BranchDraft(common, [.. methods.SelectMany(method =>
                BlockBuilder.ForEachChoice(method, _faults, block => declarations.DeclareMethod(block, common), common))]))];
    }

    // A key that nothing took would silently do nothing, which the user would take for a result.
    private void RefuseUnused(GivenKeys given, List<BlockBuilder> blocks)
    {
        if (blocks.Exists(block => block.IsUndecided))
        {
            return;
        }

        foreach (var (key, axis) in given.Axes.Where(entry => !entry.Value.IsUsed))
        {
            string deciding = KeyRules.BuiltInKeys.FirstOrDefault(spec => spec.Key == key)?.DecidedBy is { } other
                && blocks[0].Has(other) ? other : $"{Keys.TableOf(key)}.kind";
            string reason = blocks[0].Chosen(deciding) is { } kind
                ? $"with {Keys.NameOf(deciding)} = \"{kind}\" and this table's other keys"
                : "when no noise is drawn";
            _faults.Add(axis.Line, $"{Keys.NameOf(key)} does not apply {reason}. Remove it.");
        }
    }

    private void RefuseTooMany(List<BranchDraft> drafts, int repetitions, GivenKeys shared)
    {
        double cells = drafts.Sum(draft => draft.Shared.Count * draft.Methods.Sum(method => method.Count));
        if (cells * repetitions > Study.MaxJobs)
        {
            var longest = drafts.SelectMany(draft => draft.Methods).Select(block => block.Given).Append(shared)
                .SelectMany(given => given.Axes.Values).MaxBy(axis => axis.Count)!;
            _faults.Add(
                longest.Count > repetitions ? longest.Line : shared.LineOf(CommonKeys.Repetitions),
                $"The study has {Numbers.Count(cells * repetitions)} jobs, and at most {Numbers.Count(Study.MaxJobs)} "
                + "are allowed. Use fewer values or repetitions, or split it into several studies.");
            throw _faults.ToException();
        }
    }
}

/// <summary>A branch whose ranges are not expanded yet.</summary>
internal sealed record BranchDraft(BlockBuilder Shared, List<BlockBuilder> Methods);
