namespace Ahb.Sweep;

/// <summary>An array in a file, which is read at once and then known by its hash.</summary>
internal record InputRule : ValueRule
{
    /// <summary>Whether a single row stays a row, as it must in a matrix.</summary>
    public bool KeepsRow { get; init; }

    /// <summary>Whether it may have values that are missing or not finite, which a later check decides about.</summary>
    public bool AllowsMissing { get; init; }

    public override string Accepted => "an array file";

    protected StudyFiles Files
    {
        get => field ?? throw new InvalidOperationException("The rule belongs to no study yet.");
        private init;
    }

    public override ValueRule For(StudyFiles files) => this with { Files = files };

    public override Value Read(string name, TomlNode node)
    {
        string reference = node.Content is string { Length: > 0 } text
            ? text
            : throw Refuse(name, node, "Name a file in quotes.");
        var array = Files.Read(reference, node.Line, AllowsMissing);
        return Keep(reference, KeepsRow ? array : array.Upright());
    }

    protected Value Keep(string asTyped, NumericArray array)
    {
        Files.Inputs.Add(array);
        return new() { Input = new() { AsTyped = asTyped, Hash = array.Hash, Rows = array.Rows, Columns = array.Columns } };
    }
}

/// <summary>A flat or dark field: an array in a file, or one number for every value.</summary>
internal sealed record FieldRule : InputRule
{
    public FieldRule() => AllowsMissing = true;

    public override string Accepted => "a number or an array file";

    public override Value Read(string name, TomlNode node) => node.Content switch
    {
        double => NumberRule.Finite.Read(name, node),
        string => base.Read(name, node),
        _ => throw Refuse(name, node, "Give a number, or name a file in quotes."),
    };
}

/// <summary>An array in a file, or written out as a list or range of numbers, which is then one value.</summary>
internal sealed record NumbersRule : InputRule
{
    private const int MostNumbers = 1_000_000;
    private const int MostShown = 6;

    public override string Accepted => "a list, a range or an array file";

    public override bool TakesWhole(TomlNode node) => node.List?.TrueForAll(item => item.Content is double) == true;

    public override Value Read(string name, TomlNode node)
    {
        if (node.Content is string)
        {
            return base.Read(name, node);
        }

        double[] numbers = node.Table is { } table
            ? Expand(name, new ValueRange(name, table))
            : [.. (node.List ?? [node]).Select(item => NumberRule.Finite.Read(name, item).Number)];
        if (numbers.Length == 0)
        {
            throw new BadInputException($"{name} is an empty list. Give it at least one number, or remove the key.");
        }

        string shown = string.Join(' ', numbers.Take(MostShown).Select(Numbers.Exact));
        string rest = numbers.Length > MostShown ? $" ... {Numbers.Exact(numbers[^1])} ({numbers.Length} in all)" : "";
        return Keep($"[{shown}{rest}]", NumericArray.Dense(numbers.Length, 1, numbers));
    }

    private static double[] Expand(string name, ValueRange range) => range.Count <= MostNumbers
        ? [.. Enumerable.Range(0, range.Count).Select(index => range[index])]
        : throw new BadInputException($"{name} has more than {Numbers.Count(MostNumbers)} values. Use a larger step.");
}
