using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>A figure that a user asks for: its kind, and the options that they gave.</summary>
public sealed record Figure(string Kind, RowFilter Where, string? X = null, string? Y = null, string? Value = null)
{
    private static readonly OrderedDictionary<string, (Func<Selection, Figure, Sheet> Make, string[] Options)> Kinds = new()
    {
        ["noise"] = (NoiseFigure.Of, ["--x", "--value"]),
        ["course"] = (CourseFigure.Of, ["--x", "--value"]),
        ["heatmap"] = (HeatMapFigure.Of, ["--x", "--y", "--value"]),
        ["tradeoff"] = (TradeOffFigure.Of, []),
        ["profile"] = (ProfileFigure.Of, ["--value"]),
        ["solutions"] = (SolutionsFigure.Of, []),
    };

    /// <summary>Refuses what is wrong for any study, so that nobody waits for the results first.</summary>
    public void Check(string path)
    {
        if (!Kinds.TryGetValue(Kind, out var kind))
        {
            throw new BadInputException($"There is no figure of the kind '{Kind}'. {Spelling.Suggest(Kind, Kinds.Keys)}");
        }

        (string Name, string? Typed)[] options = [("--x", X), ("--y", Y), ("--value", Value)];
        if (Array.Find(options, option => option.Typed is not null && !kind.Options.Contains(option.Name)).Name is { } unused)
        {
            throw new BadInputException($"{unused} does not apply to a {Kind} figure, "
                + $"which takes {Words.List([.. kind.Options, "--where"])}. Remove it.");
        }

        if (!FileFormats.ByExtension.ContainsKey(Path.GetExtension(path)))
        {
            throw new BadInputException($"No format of a figure goes with '{path}'. "
                + $"End --out with one of {string.Join(", ", FileFormats.ByExtension.Keys)}.");
        }
    }

    /// <summary>Writes the figure in the format of the path's extension.</summary>
    public void Write(Analysis analysis, string path, Action<string> warn)
    {
        Check(path);

        // Skia writes from native code, which a file's exception must not pass through.
        using var bytes = new MemoryStream();
        var texts = FileFormats.ByExtension[Path.GetExtension(path)](SheetOf(analysis), bytes);
        OutputFile.Write(path, bytes.WriteTo);
        if (Lettering.Lacking(string.Concat(texts.Select(line => line.Text))) is { Length: > 0 } lacking)
        {
            warn($"The figure's font lacks the characters {lacking}, and shows boxes for them. Use Latin, Greek or Cyrillic "
                + "letters in labels and file names.");
        }
    }

    internal Sheet SheetOf(Analysis analysis) => analysis.Cells.Count == 0
        ? throw new BadInputException(
            $"{analysis.Study.Name} has no results yet. Run it with 'ahb run', or wait for its first jobs.")
        : Kinds[Kind].Make(new(analysis, Where.Cells(analysis), Where), this);
}
