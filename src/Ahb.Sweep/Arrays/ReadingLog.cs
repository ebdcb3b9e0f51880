namespace Ahb.Sweep;

/// <summary>What a reader of any format says about one file, besides the array.</summary>
internal sealed class ReadingLog
{
    private readonly List<(string Label, string Text)> _parts = [];
    private readonly List<string> _notices = [];

    /// <summary>The format, and which part of the file served as what, for 'ahb check'.</summary>
    public IReadOnlyList<(string Label, string Text)> Parts => _parts;

    /// <summary>Whatever holds numbers and was left out, or is in doubt. Each becomes a warning of the study.</summary>
    public IReadOnlyList<string> Notices => _notices;

    /// <summary>Whether a value that is missing or not finite is read, and not refused. A missing one becomes NaN.</summary>
    public bool AllowsMissing { get; init; }

    /// <summary>Where the first such value stands, if the file has places other than the array's rows and columns.</summary>
    public string? FirstMissing { get; set; }

    public void Part(string label, string text) => _parts.Add((label, text));

    public void Notice(string text) => _notices.Add(text);
}
