using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Ahb.Cli;

/// <summary>What is wrong with a command line, in words that never repeat a password.</summary>
internal static partial class UsageFaults
{
    public static string? Of(ParseResult parsed)
    {
        // Most command lines are sound and hold no secret, and should not wait for the patterns to be compiled.
        bool mayHoldSecret = parsed.Tokens.Any(token => token.Value.Contains('@') || token.Value.Contains('='));
        return mayHoldSecret || parsed.Errors.Count > 0 ? Examine(parsed) : null;
    }

    private static string? Examine(ParseResult parsed)
    {
        var secrets = parsed.Tokens.Where(token => Secret().IsMatch(token.Value)).ToList();
        var store = parsed.GetResult(Options.Store)?.Tokens ?? [];

        // Every other option and argument is quoted in some message, and so is whatever the parser has no place for.
        if (secrets.Except(store).Any() || (secrets.Count > 0 && parsed.UnmatchedTokens.Count > 0))
        {
            var unknown = parsed.Tokens.Select(token => token.Value.Split('=')[0]).Where(word => OptionName().IsMatch(word)
                && word != Options.Store.Name && !parsed.CommandResult.Command.Options.Any(option => option.Name == word));
            return string.Concat(unknown.Except([Options.Verbose.Name]).Select(word => $"Unrecognized option '{word}'. "))
                + "An argument is out of place, and is not shown because it may hold a password. Give a database with "
                + "--store, as one argument in quotes.";
        }

        return parsed.Errors.Count == 0 ? null : secrets.Aggregate(
            string.Join('\n', parsed.Errors.Select(Describe)), (text, secret) => text.Replace(secret.Value, "…"));
    }

    private static string Describe(ParseError error) => error.SymbolResult is ArgumentResult { Tokens.Count: 0 } missing
        ? $"{missing.Argument.Name} is missing. {missing.Argument.Description}"
        : error.Message;

    [GeneratedRegex(@"://.*@|\b(ssl)?(password|pwd)\s*=", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Secret();

    [GeneratedRegex("^--[a-z-]+$")]
    private static partial Regex OptionName();
}
