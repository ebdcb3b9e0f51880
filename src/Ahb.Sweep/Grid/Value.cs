namespace Ahb.Sweep;

/// <summary>One value of a setting.</summary>
public sealed partial class Value
{
    // Adding zero turns -0 into 0, which would otherwise be a different job.
    public static implicit operator Value(double number) => new() { Number = number + 0.0 };

    public static implicit operator Value(string text) => new() { Text = text };

    public static implicit operator Value(bool flag) => new() { Flag = flag };

    /// <summary>The value as the user would write it.</summary>
    public string Display => KindCase switch
    {
        KindOneofCase.Number => Numbers.Exact(Number),
        KindOneofCase.Flag => Flag ? "true" : "false",
        KindOneofCase.Input => Input.AsTyped,
        _ => Text,
    };

    /// <summary>What makes two values the same. An input counts by its contents, wherever its file is.</summary>
    public string Identity => Input?.Hash ?? Display;
}
