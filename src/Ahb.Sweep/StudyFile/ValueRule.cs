using System.Globalization;

namespace Ahb.Sweep;

/// <summary>What one key accepts. Reading a value that it does not accept throws, with the remedy.</summary>
internal abstract record ValueRule
{
    /// <summary>Whether a list or a range of values sweeps the key.</summary>
    public bool IsAxis { get; init; } = true;

    /// <summary>Whether a list or a table is one value of this key instead of an axis.</summary>
    public virtual bool TakesWhole(TomlNode node) => false;

    /// <summary>The accepted values in a few words, for 'ahb list'.</summary>
    public abstract string Accepted { get; }

    /// <summary>Follows the remedy when a value is refused.</summary>
    public string Hint { get; init; } = "";

    /// <summary>The rule for one study, whose files it may read.</summary>
    public virtual ValueRule For(StudyFiles files) => this;

    /// <summary>The rule for a key that two of a table's kinds have. Of two sorts of value, the later kind's is taken.</summary>
    public virtual ValueRule And(ValueRule later) => later;

    public abstract Value Read(string name, TomlNode node);

    protected static BadInputException Refuse(string name, TomlNode node, string remedy)
    {
        string seen = node.Content switch
        {
            double number => Numbers.Exact(number),
            string text => $"\"{text}\"",
            bool flag => flag ? "true" : "false",
            _ => node.List is null ? "a table" : "a list",
        };
        return new($"{name} cannot be {seen}. {remedy}");
    }
}

/// <param name="Wanted">The accepted numbers in words, to follow "Use".</param>
/// <param name="Accepts">The same as a test.</param>
internal sealed record NumberRule(string Wanted, Func<double, bool> Accepts) : ValueRule
{
    public static NumberRule Finite { get; } = new("a finite number", double.IsFinite);

    public static NumberRule Positive { get; } = new("a finite number above 0", x => x > 0 && double.IsFinite(x));

    public static NumberRule PositiveOrInfinite { get; } = new("a number above 0, or inf", x => x > 0);

    public static NumberRule NotNegative { get; } = new("a finite number, 0 or more", x => x >= 0 && double.IsFinite(x));

    public static NumberRule BelowOne { get; } = new("a number from 0 up to, but not including, 1", x => x is >= 0 and < 1);

    /// <summary>A length or a weight, whose square must be a double too.</summary>
    public static NumberRule Scale { get; } = new("a positive number, from 1e-50 to 1e50", x => x is >= 1e-50 and <= 1e50);

    public bool IsWhole { get; private init; }

    /// <summary>A word that may stand in place of a number.</summary>
    public string? Word { get; init; }

    public override string Accepted => Wanted;

    public static NumberRule Whole(long least, long most = int.MaxValue) => new(
        $"a whole number from {Numbers.Count(least)} to {Numbers.Count(most)}",
        x => x >= least && x <= most && double.IsInteger(x))
    { IsWhole = true };

    public override ValueRule And(ValueRule later) => later is not NumberRule other || other.Wanted == Wanted
        ? later
        : new NumberRule($"{Wanted} that is also {other.Wanted}", x => Accepts(x) && other.Accepts(x))
        {
            IsWhole = IsWhole || other.IsWhole,
            Hint = " The value goes to each kind that the table lists; to tell them apart, list them apart.",
        };

    public override Value Read(string name, TomlNode node)
    {
        if (node.Content is string typed && ChoiceRule.Plain(typed) == Word)
        {
            return Word;
        }

        double number = node.Content switch
        {
            double given => given,
            string text => Parse(text),
            _ => double.NaN,
        };
        return !double.IsNaN(number) && Accepts(number) ? number : throw Refuse(name, node, $"Use {Wanted}.{Hint}");
    }

    private static double Parse(string text) => text.Trim().ToLowerInvariant().Replace('−', '-').TrimStart('+') switch
    {
        "inf" or "infinity" or "∞" => double.PositiveInfinity,
        "-inf" or "-infinity" or "-∞" => double.NegativeInfinity,
        var digits when double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) => x,
        _ => double.NaN,
    };
}

/// <summary>One of a few words, in any case and with either kind of dash.</summary>
internal sealed record ChoiceRule(params string[] Choices) : ValueRule
{
    public override string Accepted => string.Join(", ", Choices);

    public override Value Read(string name, TomlNode node)
    {
        string typed = (node.Content as string ?? "").Trim();
        return Choices.FirstOrDefault(choice => Plain(choice) == Plain(typed))
            ?? throw Refuse(name, node, Spelling.Suggest(typed, Choices) + Hint);
    }

    public static string Plain(string word) => word.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
}

internal sealed record TextRule : ValueRule
{
    public override string Accepted => "text";

    public override Value Read(string name, TomlNode node) =>
        node.Content is string text && !string.IsNullOrWhiteSpace(text) && !text.Any(char.IsControl)
            ? text
            : throw Refuse(name, node, "Use one line of text in quotes.");
}

/// <summary>The study's name, which becomes the name of a folder.</summary>
internal sealed record NameRule : ValueRule
{
    public override string Accepted => "a name that a folder can have";

    public override Value Read(string name, TomlNode node) =>
        node.Content is string text && IsSafe(text)
            ? text
            : node.Content is double or bool ? throw Refuse(name, node, "Put the name in quotes.")
            : throw Refuse(name, node, "It names the output folder, so use at most 80 characters, none of "
                + "/ \\ : * ? \" < > |, and no dot or space at either end.");

    public static bool IsSafe(string text) =>
        text.Length is > 0 and <= 80
        && text.Trim('.', ' ') == text
        && !text.Any(letter => char.IsControl(letter) || "/\\:*?\"<>|".Contains(letter));
}

internal sealed record FlagRule : ValueRule
{
    public override string Accepted => "true, false";

    public override Value Read(string name, TomlNode node) => node.Content switch
    {
        bool flag => flag,
        string text when bool.TryParse(text, out bool flag) => flag,
        _ => throw Refuse(name, node, "Use true or false."),
    };
}
