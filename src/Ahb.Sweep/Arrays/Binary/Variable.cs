namespace Ahb.Sweep;

/// <summary>Something with a name in a file that can hold several: an array, or a struct of more variables.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Read">Reads a slice of its numbers, or says why it has none.</param>
internal sealed record Variable(string Name, Func<ArraySlice, NumericArray> Read)
{
    private const int MostListed = 60;
    private const int DeepestListed = 6;

    /// <summary>Null unless it is a struct.</summary>
    public Func<IReadOnlyList<Variable>>? Fields { get; private init; }

    public bool IsNumeric { get; private init; } = true;

    public static Variable Struct(string name, Func<IReadOnlyList<Variable>> fields) =>
        new(name, slice => Choose(fields(), new(null, slice), new())) { Fields = fields };

    public static Variable Other(string name, string what) =>
        new(name, _ => throw ArrayFaults.NotNumbers(what)) { IsNumeric = false };

    /// <summary>Reads the variable at a dotted path. Without a path, there must be only one with numbers.</summary>
    public static NumericArray Choose(IReadOnlyList<Variable> variables, ArrayPart part, ReadingLog log)
    {
        var (path, slice) = part.Among(name => Find(variables, name) is not null);
        NumericArray Take((string Path, Variable Variable) leaf)
        {
            log.Part("variable", ArrayFaults.Quote(leaf.Path));
            return leaf.Variable.Read(slice);
        }

        var named = path is null ? null : Find(variables, path);
        if (named is { Fields: null })
        {
            if (variables.Count(variable => variable.Name == path) > 1)
            {
                log.Notice($"Several variables are called '{path}', and the last was read. Save the file again with only one.");
            }

            return Take((path!, named));
        }

        // A dot in a name of NumPy's makes no struct.
        var all = Leaves(variables, "", 0).Take(10_000).ToList();
        var within = all.FindAll(leaf => path is null
            || (named is not null && leaf.Path.StartsWith(path + ".", StringComparison.Ordinal)));
        var numeric = within.FindAll(leaf => leaf.Variable.IsNumeric);
        if (numeric.Count == 1 && within.Count > 1)
        {
            log.Part("left out", List(within.FindAll(leaf => !leaf.Variable.IsNumeric)));
        }

        return numeric.Count == 1 || within.Count == 1 ? Take(numeric.FirstOrDefault(within[0]))
            : all.Count == 0 ? throw new BadInputException("The file has no variable. Copy or save it again.")
            : within.Count == 0 ? throw new BadInputException($"There is no variable '{path}'. The file has: {List(all)}.")
            : throw new BadInputException($"It holds several variables: {List(within)}. "
                + $"Choose one with '#' after the file's name, as in #{numeric.FirstOrDefault(within[0]).Path}.");
    }

    private static Variable? Find(IReadOnlyList<Variable> variables, string path) =>
        variables.LastOrDefault(variable => variable.Name == path)
        ?? (path.Split('.', 2) is [var head, var rest] && Find(variables, head)?.Fields is { } fields
            ? Find(fields(), rest)
            : null);

    private static IEnumerable<(string Path, Variable Variable)> Leaves(
        IReadOnlyList<Variable> variables, string prefix, int depth) =>
        variables.SelectMany(variable => variable.Fields is null ? [(prefix + variable.Name, variable)]
            : depth < DeepestListed ? Leaves(variable.Fields(), $"{prefix}{variable.Name}.", depth + 1)
            : []);

    private static string List(List<(string Path, Variable Variable)> leaves) =>
        string.Join(", ", leaves.OrderBy(leaf => !leaf.Variable.IsNumeric).Take(MostListed)
            .Select(leaf => ArrayFaults.Quote(leaf.Path)[1..^1]))
        + (leaves.Count > MostListed ? $" and {leaves.Count - MostListed} more" : "");
}
