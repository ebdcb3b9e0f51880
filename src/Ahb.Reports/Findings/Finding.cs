namespace Ahb.Reports;

/// <summary>A sentence or two, with the few words that say what they are about.</summary>
internal sealed record Finding(string Topic, string Text)
{
    /// <summary>Null if none of the sentences applies.</summary>
    public static Finding? Of(string topic, params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? new(topic, text) : null;
}
