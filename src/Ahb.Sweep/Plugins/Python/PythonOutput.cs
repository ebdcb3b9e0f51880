using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>Passes on what a child prints, and keeps its last words and the stack that it dumps when it dies.</summary>
internal sealed partial class PythonOutput
{
    private const int MostStackLines = 200;
    private const int LongestLine = 300;

    // A process that left the child's group could keep the pipe open.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly List<string> _stack = [];
    private readonly Thread _reader;
    private volatile string? _lastLine;

    public PythonOutput(StreamReader output, string name)
    {
        _reader = new(() => Read(output, name)) { Name = "python-output", IsBackground = true };
        _reader.Start();
    }

    /// <summary>False until the child has greeted. What an interpreter says before that is part of the error.</summary>
    public bool IsShown { get; set; }

    /// <summary>Waits for the rest of the output of a child that has ended, and returns its last line.</summary>
    public string? Finish()
    {
        _reader.Join(Patience);
        return _lastLine is { } line ? line[..Math.Min(line.Length, LongestLine)].Trim() : null;
    }

    /// <summary>The innermost place in the dumped stack that is in one of these files.</summary>
    public (string File, string Line)? PlaceIn(IReadOnlyCollection<string> files)
    {
        lock (_stack)
        {
            return _stack.Select(line => Frame().Match(line)).FirstOrDefault(frame => files.Contains(frame.Groups[1].Value))
                is { } found ? (found.Groups[1].Value, found.Groups[2].Value) : null;
        }
    }

    private void Read(StreamReader output, string name)
    {
        using var closing = output;
        bool isDumping = false;
        while (output.ReadLine() is { } line)
        {
            isDumping |= IsShown && DumpStart().IsMatch(line);
            if (isDumping)
            {
                lock (_stack)
                {
                    _stack.AddRange(_stack.Count < MostStackLines ? [line] : []);
                }

                continue;
            }

            _lastLine = string.IsNullOrWhiteSpace(line) ? _lastLine : line;
            if (IsShown)
            {
                Console.Error.WriteLine($"{name}: {line}");
            }
        }
    }

    [GeneratedRegex(@"Fatal Python error: |Stack \(most recent call first\):$")]
    private static partial Regex DumpStart();

    [GeneratedRegex("""^  File "(.*)", line (\d+) in """)]
    private static partial Regex Frame();
}
