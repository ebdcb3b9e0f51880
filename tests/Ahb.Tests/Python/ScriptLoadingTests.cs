namespace Ahb.Tests;

public sealed class ScriptLoadingTests : IDisposable
{
    private const string Model = """
        import os
        import ahb
        from helpers import early

        @ahb.method
        def mine(run, fault="none"):
            if fault == "exit":
                os._exit(1)
            if fault == "unnamed":
                __import__("unused")
            from helpers.late import OFFSET
            yield run.initial + early.OFFSET + OFFSET
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_identity_covers_the_modules_that_are_imported_early_or_late_and_not_their_place()
    {
        string Identity(string folder, string? edited = null)
        {
            string path = WriteModel(folder);
            File.AppendAllText(_sandbox.PathOf($"{folder}/{edited ?? "unused.py"}"), $"\n# {folder}");
            using var catalog = Scripted.Load(path);
            return catalog.Plugins.Single();
        }

        string[] edits =
            [Identity("a"), Identity("b", "model.py"), Identity("c", "helpers/early.py"), Identity("d", "shared.py")];

        Assert.Distinct(edits);
        Assert.Equal(edits[0], Identity("e"));
    }

    [Fact]
    public void A_later_child_runs_the_code_that_was_hashed_and_no_other()
    {
        using var bench = new Bench { Catalog = Scripted.Load(WriteModel("a")) };
        using var catalog = bench.Catalog;
        _sandbox.Write("a/helpers/early.py", "OFFSET = 100");
        _sandbox.Write("a/shared.py", "OFFSET = 200");

        var results = bench.Run("""
            problem = { kind = "fredholm", nodes = 5 }
            noise.relative = 0.01
            method = { kind = "mine", fault = ["exit", "none", "unnamed"] }
            """);

        Assert.Equal(3, results[1].ReadSolution()!.Values[0]);
        Assert.Contains("The job's id does not cover unused.py", results[2].Message);
    }

    [Theory]
    [InlineData("x = 1\ndef f(:", "model.py, line 2: SyntaxError")]
    [InlineData("import not_there", "No module named 'not_there'. Install it for")]
    [InlineData("import ahb", "has no problem or method")]
    [InlineData("import ahb\nahb.run('s.toml')", "Put this call under if __name__")]
    [InlineData("import ahb\n@ahb.method\ndef mine(run, label=1): yield", "The parameter 'label' of mine needs another name")]
    [InlineData("import ahb\n@ahb.problem\ndef mine(psf: ahb.File = 'a.txt'): pass", "cannot have a default")]
    public void A_script_that_cannot_be_loaded_is_refused_with_the_reason(string text, string message) =>
        Assert.Contains(message, Refusal(text));

    [Fact]
    public void A_missing_interpreter_or_NumPy_gets_the_remedy()
    {
        Scripted.RequirePython();
        string bare = _sandbox.PathOf(_sandbox.Write("bare", $"#!/bin/sh\necho Welcome\nexec {Tools.Python} -S -E \"$@\""));
        Child.Run("chmod", "+x", bare);

        Assert.Contains("There is no python-0 on the PATH. Set AHB_PYTHON", Refusal("", "python-0"));
        Assert.Contains("-m pip install numpy", Refusal("", bare));
    }

    private string Refusal(string text, string? interpreter = null)
    {
        Scripted.RequirePython();
        string path = _sandbox.PathOf(_sandbox.Write("model.py", text));
        return Assert.Throws<BadInputException>(() => Scripted.Load(path, interpreter)).Message;
    }

    private string WriteModel(string folder)
    {
        _sandbox.Write($"{folder}/helpers/early.py", "OFFSET = 1");
        _sandbox.Write($"{folder}/helpers/late.py", "from shared import OFFSET");
        _sandbox.Write($"{folder}/shared.py", "OFFSET = 2");
        _sandbox.Write($"{folder}/unused.py", "");
        return _sandbox.PathOf(_sandbox.Write($"{folder}/model.py", Model));
    }
}
