using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Ahb.Cluster.Tests;

public sealed class OwnProblemTests : IDisposable
{
    private readonly Lab _lab = new();

    private Sandbox Sandbox => _lab.Sandbox;

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public void A_matrix_of_100_MB_reaches_a_worker_that_cannot_see_the_file()
    {
        const int Side = 3600;
        WriteNpy("A.npy", Side, Side, at => 1.0 / (1 + Math.Abs((at / Side) - (at % Side))));
        WriteNpy("x.npy", Side, 1, at => Math.Sin(at / 500.0));
        Sandbox.Write("s.toml", """
            problem = { kind = "matrix", file = "A.npy", truth = "x.npy" }
            noise.relative = 0.1
            method = { kind = "ahb", step = "adaptive" }
            """);
        Assert.True(new FileInfo(Sandbox.PathOf("A.npy")).Length > 100_000_000);
        Sandbox.Run("run", "s.toml", "--store", "alone.db", "--out", "alone");
        _lab.Seed();
        var run = _lab.Client("run", "s.toml").Says("to run");
        File.Delete(Sandbox.PathOf("A.npy"));

        _lab.Worker().Says("Received a 3600 x 3600 input");
        run.Succeeds();

        Assert.Equal(Row.Repeatable(Sandbox.Csv("alone/runs.csv")), Row.Repeatable(Sandbox.Runs("s")));
    }

    [Fact]
    public void Only_a_worker_with_the_same_plugin_gets_its_jobs_and_the_others_are_told_why()
    {
        string plugin = Sandbox.Plugin("Ahb.TestPlugin");
        File.WriteAllBytes(Sandbox.PathOf("other.dll"), [.. File.ReadAllBytes(plugin), 0]);
        Sandbox.Write("s.toml", "problem.kind = 'cube'\nnoise.relative = [0.1, 0.01]\nmethod.kind = 'landweber'");
        _lab.Seed();
        var run = _lab.Client("run", "s.toml", "--plugin", plugin);

        Sandbox.Start("worker", "--join", _lab.Address, "--plugin", "other.dll").Says("lacks the plugin Ahb.TestPlugin@");
        run.Says("Start it with --plugin");
        var right = Sandbox.Start("worker", "--join", _lab.Address, "--plugin", plugin);
        run.Succeeds();

        Assert.Equal(2, Sandbox.Runs("s").Count(row => Lab.Ran(right, row) && row["status"] == "converged"));
    }

    [Fact]
    public void An_input_that_is_damaged_in_the_store_fails_its_jobs_and_submitting_again_repairs_it()
    {
        Sandbox.Write("a.txt", "2 1\n1 3");
        Sandbox.Write("s.toml", """
            problem = { kind = "matrix", file = "a.txt" }
            data.file = "a.txt#1"
            noise.relative = 0.1
            method.kind = "ahb"
            """);
        var seed = _lab.Seed();
        var run = _lab.Client("run", "s.toml").Says("to run");

        // A seed lets no other program write to its store.
        seed.Kill();
        using (var store = new SqliteConnection($"Data Source={Sandbox.PathOf("results/ahb.db")};Pooling=False"))
        {
            store.Open();
            using var damage = new SqliteCommand("UPDATE ahb_inputs SET bytes = zeroblob(9)", store);
            damage.ExecuteNonQuery();
        }

        _lab.Seed();
        _lab.Worker();

        Assert.Contains("does not match its hash", run.EndsWith(1).Errors);
        _lab.Client("run", "s.toml", "--retry-failed").Succeeds();
    }

    private void WriteNpy(string name, int rows, int columns, Func<int, double> entry)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': True, 'shape': ({rows}, {columns})}}\n");
        double[] values = [.. Enumerable.Range(0, rows * columns).Select(entry)];
        File.WriteAllBytes(Sandbox.PathOf(name),
            [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. MemoryMarshal.AsBytes<double>(values)]);
    }
}
