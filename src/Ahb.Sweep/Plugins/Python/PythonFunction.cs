using System.Globalization;
using System.Text.Json.Nodes;

namespace Ahb.Sweep;

/// <summary>A script's problem or method: its parameters as keys of a study, and a job's values as its arguments.</summary>
internal sealed class PythonFunction
{
    // The study file has these keys itself, with a meaning that a function cannot take over.
    private static readonly string[] Reserved =
    [
        Keys.Problem, Keys.ProblemPlugin, Keys.Eta, Keys.Truth, Keys.Initial, Keys.Reduce, "problem.data",
        Keys.Method, Keys.MethodPlugin, Keys.Label, Keys.Mu0Fraction,
    ];

    // Tables and figures read these as numbers, whichever method has them.
    private static readonly string[] Numeric = [Keys.Beta, Keys.Mu0, Keys.Mu1];

    private static readonly NumberRule AnyNumber = new("a number", _ => true);

    private readonly PythonScript _script;
    private readonly List<(KeySpec Spec, string Form)> _parameters;

    public PythonFunction(PythonScript script, JsonNode description)
    {
        _script = script;
        (Table, Name, Help) = ((string)description["role"]!, (string)description["name"]!, (string)description["help"]!);
        _parameters = [.. description["settings"]!.AsArray().Select(setting => Parameter(setting!))];
        Specs = _parameters.ConvertAll(parameter => parameter.Spec);
    }

    public string Table { get; }

    public string Name { get; }

    public string Help { get; }

    public IReadOnlyList<KeySpec> Specs { get; }

    /// <summary>A message that calls the function with a job's settings. One that the job lacks keeps its default.</summary>
    public PythonDocument Call(Settings settings, Inputs inputs, PythonDocument request)
    {
        var arguments = new JsonObject();
        foreach (var (spec, form) in _parameters)
        {
            if (settings.Find(spec) is { } value)
            {
                arguments[Keys.NameOf(spec)] = Argument(value, form, inputs, request);
            }
        }

        (request.Json["kind"], request.Json["arguments"]) = (Name, arguments);
        return request;
    }

    public static JsonObject Dense(NumericArray array, PythonDocument request) =>
        new() { ["dense"] = request.Add<double>(array.ToRowMajor()), ["shape"] = new JsonArray(array.Rows, array.Columns) };

    private static JsonObject Sparse(NumericArray array, PythonDocument request)
    {
        var rows = array.Sparse ?? SparseRows.Of(
            array.Rows, array.Columns, array.ToColumnMajor(), array.ToColumnMajor().Count(value => value != 0));
        int first = request.Add<double>(rows.Values);
        request.Add<int>(rows.Columns);
        request.Add<int>(rows.Starts);
        return new() { ["sparse"] = first, ["shape"] = new JsonArray(array.Rows, array.Columns) };
    }

    private static ValueRule RuleOf(string form, JsonNode choices) => form switch
    {
        "flag" => new FlagRule(),
        "whole" => NumberRule.Whole(int.MinValue),
        "number" or "whole or number" => AnyNumber,
        "text" => new TextRule(),
        "choice" => new ChoiceRule([.. choices.AsArray().Select(choice => (string)choice!)]),
        "array" => new InputRule(),
        "sparse" => new InputRule { KeepsRow = true },
        "file" => new FileRule(),
        _ => new AnyScalarRule(),
    };

    private static Value? DefaultOf(JsonNode? given) =>
        given?["number"] is { } number ? (Value)double.Parse((string)number!, CultureInfo.InvariantCulture)
        : given?["flag"] is { } flag ? (Value)(bool)flag
        : given?["text"] is { } text ? (Value)(string)text!
        : null;

    private (KeySpec, string) Parameter(JsonNode setting)
    {
        var (name, form) = ((string)setting["name"]!, (string)setting["form"]!);
        string key = $"{Table}.{name}";
        form = form == "any" && Numeric.Contains(key) ? "number" : form;
        var rule = RuleOf(form, setting["choices"]!);
        if (Reserved.Contains(key) || (Numeric.Contains(key) && rule is not NumberRule))
        {
            throw new BadInputException($"The parameter '{name}' of {Name} needs another name, since ahb has such a key itself.");
        }

        return (new(key, rule, "") { Default = DefaultOf(setting["default"]), IsRequired = (bool)setting["required"]! }, form);
    }

    private JsonObject Argument(Value value, string form, Inputs inputs, PythonDocument request) => value.KindCase switch
    {
        // As text, since JSON has no infinity.
        Value.KindOneofCase.Number => new()
        {
            [form != "number" && double.IsInteger(value.Number) && Math.Abs(value.Number) < 1L << 53 ? "whole" : "number"] =
                value.Number.ToString("R", CultureInfo.InvariantCulture),
        },
        Value.KindOneofCase.Flag => new() { ["plain"] = value.Flag },
        Value.KindOneofCase.Text => new() { ["plain"] = value.Text },
        _ when value.Input.IsPackedFile => new() { ["file"] = _script.CopyOf(value.Input, inputs) },
        _ when form == "sparse" => Sparse(inputs.Find(value.Input.Hash)!, request),
        _ => Dense(inputs.Find(value.Input.Hash)!, request),
    };

    /// <summary>For a parameter that has neither an annotation nor a default to tell its type.</summary>
    private sealed record AnyScalarRule : ValueRule
    {
        public override string Accepted => "a number, text, true or false";

        public override Value Read(string name, TomlNode node) => node.Content switch
        {
            bool flag => flag,
            string => new TextRule().Read(name, node),
            double => AnyNumber.Read(name, node),
            _ => throw Refuse(name, node, $"Use {Accepted}. For a range, annotate the parameter as float or int."),
        };
    }
}
