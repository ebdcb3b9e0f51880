using Ahb.Cluster.Seed;
using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>A finished study with labels that mean something in some format, a cap of inf, and a run that diverges.</summary>
public sealed class AwkwardStudy : IDisposable
{
    public static readonly string[] Labels = ["=1+1", "<script>alert(1)</script>", "a_b & 5%", @"[x] \y {#$^~} | *β* {{data}} 中"];

    public AwkwardStudy()
    {
        string start = Studies.Small("[0.1, 0.01, 0.001]", "repetitions = 5", method: "\"landweber\"");
        Sandbox.Run("run", Sandbox.Write("s.toml", start + $"""
            label = '{Labels[0]}'
            [[method]]
            kind = "ahb"
            label = '{Labels[1]}'
            beta = [0.9, inf]
            mu0 = [0.01, 0.5]
            [[method]]
            kind = "nesterov"
            label = '{Labels[2]}'
            [[method]]
            kind = "landweber"
            label = '{Labels[3]}'
            mu0 = 50
            """));
        Analysis = new(new JournalReader(Store.At(Sandbox.PathOf("results/ahb.db"))).Read("s"));
    }

    /// <summary>Those with a column for each setting. The table of problems has one for each method instead.</summary>
    public static IEnumerable<string> TablesOfSettings => Reports.Export.Tables.Except(["problems"]);

    public Sandbox Sandbox { get; } = new();

    public Analysis Analysis { get; }

    /// <summary>Exports through the command, and returns the file's path.</summary>
    public string Export(string table, string extension)
    {
        Sandbox.Run("export", "s", "--table", table, "--out", $"{table}.{extension}");
        return Sandbox.PathOf($"{table}.{extension}");
    }

    public void Dispose() => Sandbox.Dispose();
}
