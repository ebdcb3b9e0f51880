namespace Ahb.Tests;

public sealed class FailedWriteTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("FS_OPEN=30", "its file system is read-only")]
    [InlineData("FS_OPEN=13", "permission is denied")]
    [InlineData("FS_WRITE=28", "the disk is full")]
    [InlineData("FS_WRITE=122", "quota is used up")]
    [InlineData("FS_WRITE=5", "Input/output error")]
    public void A_store_that_cannot_be_written_names_the_cause(string fault, string cause)
    {
        using var folder = new SharedFolder();
        folder.Sandbox.Write("s.toml", Studies.Small(top: "repetitions = 3000"));

        string errors = folder.With(fault, "run", "s.toml").EndsWith(1).Errors;

        Assert.Contains("The store results/ahb.db cannot be written", errors);
        Assert.Contains(cause, errors);
    }

    [Theory]
    [InlineData("s.toml", "it is a file, where a folder is needed")]
    [InlineData("s.toml/below", "s.toml is a file, where a folder is needed")]
    public void An_output_folder_that_is_a_file_is_called_one(string folder, string cause)
    {
        _sandbox.Write("s.toml", Studies.Small());

        Assert.Contains(cause, _sandbox.Start("run", "s.toml", "--out", folder).EndsWith(1).Errors);
    }

    [Theory]
    [InlineData("ahb.db")]
    [InlineData("ahb.db-wal")]
    [InlineData("ahb.db.lock")]
    public void A_study_named_like_a_file_of_the_store_is_refused(string name)
    {
        _sandbox.Write("s.toml", Studies.Small().Replace("name = \"s\"", $"name = \"{name}\""));

        Assert.Contains("Give the study another name", _sandbox.Start("run", "s.toml").EndsWith(2).Errors);
        Assert.False(Directory.Exists(_sandbox.PathOf("results")));
    }

    [Fact]
    public void An_export_replaces_neither_the_store_nor_a_folder()
    {
        _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small()));

        _sandbox.Start("export", "s", "--format", "csv", "--out", "results/ahb.db").EndsWith(2);

        Assert.Contains("it names a folder", _sandbox.Start("export", "s", "--out", "results").EndsWith(1).Errors);
    }
}
