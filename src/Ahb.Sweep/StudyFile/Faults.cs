namespace Ahb.Sweep;

/// <summary>Collects what is wrong with a study, so that the user learns all of it at once.</summary>
internal sealed class Faults(string file)
{
    private const int MostShown = 50;

    private readonly HashSet<(int Line, string Message)> _errors = [];
    private readonly HashSet<(int Line, string Message)> _warnings = [];
    private readonly HashSet<(int Line, string Message)> _notices = [];

    public IReadOnlyList<string> Warnings => Describe(_warnings);

    public void Add(int line, string message) => _errors.Add((line, message));

    public void Warn(int line, string message) => _warnings.Add((line, message));

    /// <summary>A warning about how a file was read. It is shown with the errors too, since it may be their cause.</summary>
    public void Notice(int line, string message)
    {
        Warn(line, message);
        Explain(line, message);
    }

    /// <summary>A fact about a file that is shown only beside errors.</summary>
    public void Explain(int line, string message) => _notices.Add((line, $"Note on {message}"));

    /// <summary>Runs a kind's check, and notes its fault at the line of the key that it blames.</summary>
    public bool Passes(GivenKeys given, Action check)
    {
        try
        {
            check();
            return true;
        }
        catch (BadSettingException fault)
        {
            Add(given.LineOf(fault.Key), fault.Message);
            return false;
        }
    }

    public BadInputException ToException() => new(string.Join('\n', [.. Describe(_errors), .. Describe(_notices)]));

    public void ThrowIfAny()
    {
        if (_errors.Count > 0)
        {
            throw ToException();
        }
    }

    private string[] Describe(HashSet<(int Line, string Message)> faults) =>
        [.. faults.OrderBy(fault => fault.Line).Take(MostShown).Select(fault => $"{file}:{fault.Line}: {fault.Message}")];
}
