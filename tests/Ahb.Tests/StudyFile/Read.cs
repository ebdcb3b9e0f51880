namespace Ahb.Tests;

/// <summary>Studies from text, without a process.</summary>
internal static class Read
{
    public static LoadedStudy Loaded(string text) => StudyReader.Parse(text, "s.toml", Catalog.BuiltIn);

    public static Study Study(string text) => Loaded(text).Study;

    public static string Faults(string text) => Assert.Throws<BadInputException>(() => Loaded(text)).Message;

    public static List<JobId> Ids(string text) => [.. Study(text).Jobs.Select(job => job.Id)];
}
