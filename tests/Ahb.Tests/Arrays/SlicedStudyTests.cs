using Ahb.Reports;

namespace Ahb.Tests;

public sealed class SlicedStudyTests
{
    private const string Text = """
        problem = { kind = "tomography", geometry = "parallel", size = 8, angles = "cube.npy[:, 0, 0]" }
        data.file = ["cube-plain.h5#/exchange/data[:, 0, :]", "cube.tif[:, -1]"]
        noise.relative = 0.9
        method.kind = "landweber"
        """;

    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests/volumes");

    private static readonly LoadedStudy Loaded = StudyReader.Parse(Text, Path.Combine(Folder, "s.toml"), Catalog.BuiltIn);

    [Fact]
    public void Check_shows_what_was_cut_from_what() => Assert.Equal(
        [("shape", "5 x 18"), ("format", "TIFF, 5 pages of 20 x 18 pixels, uint16"), ("slice", "[:, -1, :] of 5 x 20 x 18")],
        Loaded.Files.Single(file => file.Title == "cube.tif[:, -1]").Lines.Take(3));

    [Fact]
    public void An_unpacked_study_has_the_slices_alone_and_the_same_jobs()
    {
        using var sandbox = new Sandbox();
        var copies = new InputCopies(Loaded.Study, Loaded.Inputs);
        string text = StudyText.WithInputs(Loaded.Study, copies.Add);
        Directory.CreateDirectory(sandbox.PathOf("inputs"));
        copies.Files.ToList().ForEach(file => File.WriteAllBytes(sandbox.PathOf(file.Path), file.Bytes));

        Assert.Contains("inputs/cube-plain-exchange-data-0-", text);
        Assert.Equal(Ids(Loaded), Ids(StudyReader.Parse(text, sandbox.PathOf("s.toml"), Catalog.BuiltIn)));
    }

    [Fact]
    public void The_recommended_study_finds_the_same_slices_from_its_own_folder()
    {
        using var sandbox = new Sandbox();
        string text = RecommendationFiles.StudyOfPick(Made.ByRunning(Loaded), sandbox.Folder, new(Folder))!;

        Assert.Equal(Ids(Loaded), Ids(StudyReader.Parse(text, sandbox.PathOf("s.toml"), Catalog.BuiltIn)));
    }

    private static List<JobId> Ids(LoadedStudy loaded) => [.. loaded.Study.Jobs.Select(job => job.Id)];
}
