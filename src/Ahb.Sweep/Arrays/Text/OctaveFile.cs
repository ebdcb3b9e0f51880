using System.Globalization;

namespace Ahb.Sweep;

/// <summary>Octave's text format, which its 'save' writes by default: variables, each behind lines of '# key: value'.</summary>
internal sealed class OctaveFile(ReadOnlyMemory<byte> text, ReadingLog log)
{
    private const int DeepestNesting = 64;

    private int _at;
    private int _line = 1;

    public static bool HasHeader(ReadOnlyMemory<byte> text)
    {
        string[] keys = [.. TextLine.From(text, 0, 1).Take(20).Where(line => !line.IsBlank).TakeWhile(line => line.IsComment)
            .Select(line => Entry(line).Key)];
        return keys.Zip(keys.Skip(1)).Contains(("name", "type"))
            && (keys[0].StartsWith("Created by Octave", StringComparison.Ordinal)
            || keys.Intersect(["rows", "ndims", "base, limit, increment"]).Any());
    }

    public NumericArray Read(ArrayPart part)
    {
        log.Part("format", "Octave's text format");
        var variables = new List<Variable>();
        while (Next(0) is { } variable)
        {
            variables.Add(variable);
        }

        // A file of one matrix is a table too, whose columns have numbers.
        if (variables.Count == 1 && int.TryParse(part.Name, CultureInfo.InvariantCulture, out int column))
        {
            var whole = Variable.Choose(variables, new(null, ArraySlice.Whole), log);
            log.Part("column", $"{column}");
            return column >= 1 && column <= whole.Columns
                ? part.Slice.Cut(new ArraySlice($"[:, {column - 1}]", new()).Cut(whole))
                : throw new BadInputException($"The matrix is {whole.Shape}. Choose a column from #1 to #{whole.Columns}.");
        }

        return Variable.Choose(variables, part, log);
    }

    private static (string Key, string Value) Entry(TextLine line) =>
        line.Beginning.TrimStart('#', '%', ' ').Split(':', 2) is var parts
        ? (parts[0].Trim(), parts.Length > 1 ? parts[1].Trim() : "")
        : default;

    /// <summary>Moves to the next line that starts with a comment's mark.</summary>
    private TextLine? Peek()
    {
        while (_at < text.Length && text.Span[_at..].IndexOfAny("#%"u8) is >= 0 and var offset)
        {
            Advance(offset);
            if (_at == 0 || text.Span[_at - 1] is (byte)'\n' or (byte)'\r')
            {
                return TextLine.At(text, _at, _line);
            }

            Advance(1);
        }

        Advance(text.Length - _at);
        return null;
    }

    private void Advance(int bytes)
    {
        bytes = Math.Clamp(bytes, 0, text.Length - _at);
        _line += text.Span.Slice(_at, bytes).Count((byte)'\n');
        _at += bytes;
    }

    private Variable? Next(int depth)
    {
        var keys = new Dictionary<string, string>();
        var (start, number) = (_at, _line);
        double[] dimensions = [];
        while (Peek() is { } line && Entry(line) is var (key, value) && !(key == "name" && keys.ContainsKey(key)))
        {
            Advance(line.Next - _at);
            keys[key] = value;
            if (key == "ndims" && _at < text.Length)
            {
                var sizes = TextLine.At(text, _at, _line);
                dimensions = [.. new Delimiter(' ').Split(sizes.Beginning)
                    .Select(size => NumberText.Parse(size, '.') ?? double.NaN)];
                Advance(sizes.Next - _at);
            }

            (start, number) = key is "name" or "type" or "nnz" or "rows" or "columns" or "ndims" or "size" or "orient"
                || key.StartsWith("base", StringComparison.Ordinal) ? (_at, _line) : (start, number);
            if (keys.GetValueOrDefault("type", "").EndsWith("string", StringComparison.Ordinal))
            {
                // Text may have lines that look like keys.
                Advance((int)(key == "length" ? NumberText.Parse(value, '.') ?? 0 : key == "ndims" ? Product(dimensions) : 0));
            }
        }

        return keys.TryGetValue("name", out string? name)
            ? Describe(name, new OctaveValue(keys, dimensions, text[start.._at], number, log), depth)
            : null;
    }

    private static double Product(double[] sizes) => sizes.Aggregate(1.0, (product, size) => product * size);

    private Variable Describe(string name, OctaveValue value, int depth)
    {
        double count = value.Type switch
        {
            "cell" => Product(value.Dimensions),
            "scalar struct" or "struct" or "class" or "function handle" => value.Has("length") ? value.Size("length") : 0,
            _ => 0,
        };
        var members = new List<Variable>();
        while (members.Count < count)
        {
            members.Add(depth < DeepestNesting
                ? Next(depth + 1) ?? throw ArrayFaults.Truncated($"it ends within {ArrayFaults.Quote(name)}")
                : throw new BadInputException($"Line {_line}: structs or cells are nested too deeply. "
                + "Save the array on its own."));
        }

        return value.Type switch
        {
            "scalar struct" => Variable.Struct(name, () => members),
            "struct" => Variable.Other(name, "an array of structs"),
            "cell" => Variable.Other(name, "a cell array"),
            _ when value.Type.EndsWith("string", StringComparison.Ordinal) => Variable.Other(name, "text"),
            _ when value.IsNumeric => new(name, value.Read),
            _ => Variable.Other(name, $"Octave's type {ArrayFaults.Quote(value.Type)}"),
        };
    }
}
