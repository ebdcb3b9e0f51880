namespace Ahb.Tests;

/// <summary>Whole studies from tests/tables, each with files as some program writes them.</summary>
public sealed class TableStudyTests
{
    private const string Data = "-7.375, 9.003, 43.25, 15.25";

    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests/tables");

    [Theory]
    [InlineData("header-10K", "d.csv#10K", "4 x 1", Data, null)]
    [InlineData("instrument-footer", "d.txt#2", "4 x 1", Data, null)]
    [InlineData("labelled-matrix", "A.csv", "4 x 3", "7.5, 0.5, 2.25", "Line 1, ',400,410,420', starts with an empty cell")]
    [InlineData("mean-row", "a.csv#angle", "3 x 1", "0, 45, 90", "line 5, 'Mean,45'")]
    [InlineData("metadata-table-above", "d.csv#2", "4 x 1", Data, "line 2, '10,0.5'")]
    [InlineData("notes-column-drops-rows", "scan.csv#angle", "6 x 1", "0, 30, 60, 90, 120, 150", null)]
    [InlineData("octave-named", "system.mat#A", "4 x 3", "7.5, 0.5, 2.25", null)]
    [InlineData("octave-sparse", "A.mat", "4 x 4", "0, 0, 0, 4", null)]
    [InlineData("pandas-column-1", "d.csv#1", "4 x 1", Data, "#1 may mean column 1 of the file or the column headed 1")]
    [InlineData("pandas-index-no-header", "A.csv", "4 x 4", "3, 7.5, 0.5, 2.25", "Column 1 counts 0, 1, 2, ...")]
    [InlineData("pandas-int-series", "b.csv", "4 x 1", "5, 7, 9, 4", null)]
    [InlineData("r-write-table", "A.txt", "4 x 3", "7.5, 0.5, 2.25", null)]
    [InlineData("savetxt-header-other-delimiter", "d.csv#signal", "4 x 1", Data, null)]
    [InlineData("title-two-int-columns", "d.csv#2", "4 x 1", "523, 611, 498, 530", null)]
    [InlineData("units-row-dash", "d.csv#signal", "4 x 1", Data, null)]
    public void A_study_gets_the_right_values(string study, string file, string shape, string lastValues, string? warning)
    {
        var loaded = Load(study);

        var lines = loaded.Files.Single(reading => reading.Title == file).Lines;
        Assert.Equal((shape, lastValues), (lines[0].Text.Split(',')[0], lines[^1].Text));
        var notices = loaded.Warnings.Where(text => text.Contains($"{file}: ")).ToList();
        Assert.True(warning is null
            ? notices.Count == 0 : notices.Exists(text => text.Contains(warning)), string.Concat(notices));
    }

    [Theory]
    [InlineData("name-number", "Put the name in quotes.")]
    [InlineData("pandas-nan-one-column", "Line 4, column 1: the value is missing")]
    [InlineData("pandas-numbered-header", "b.csv: Line 1, '0', was read as data, but may be a header from pandas")]
    [InlineData("toml-deep-nesting", "2: Lists or tables are nested too deeply")]
    [InlineData("windows-path", "Write / in place of each backslash")]
    public void A_study_is_refused_with_the_cause(string study, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Load(study)).Message);

    [Theory]
    [InlineData("x = ", "[", "")]
    [InlineData("x = ", "{ a = ", "")]
    [InlineData("", "a.", "a = 1")]
    [InlineData("[", "a.", "a]")]
    public void No_depth_of_nesting_overflows_the_stack(string start, string level, string end) =>
        Assert.Contains("nested too deeply", Read.Faults(start + string.Concat(Enumerable.Repeat(level, 100_000)) + end));

    [Theory]
    [InlineData(@"""C:\Users\me\A.csv""")]
    [InlineData(@"""data\A.csv""")]
    [InlineData(@"""data\table.csv""")]
    [InlineData(@"'data\A.csv'")]
    [InlineData(@"'C:\data\A.csv'")]
    public void A_path_for_windows_gets_its_remedy(string path) =>
        Assert.Contains("/ in place of each backslash", Read.Faults($"problem = {{ kind = \"matrix\", file = {path} }}"));

    [Fact]
    public void Check_shows_how_a_file_in_the_home_folder_was_read()
    {
        using var sandbox = new Sandbox();
        sandbox.Environment["HOME"] = sandbox.PathOf("home");
        sandbox.Write("home/data/a.csv", "view,angle\n1,0\n2,45\n3,90\nMean,45\n");
        sandbox.Write("home/s.toml", File.ReadAllText(Path.Combine(Folder, "mean-row/study.toml"))
            .Replace("a.csv", "~/data/a.csv"));

        var check = sandbox.Run("check", "~/s.toml");

        Assert.Contains("""
            ~/data/a.csv#angle
              shape       3 x 1
              format      text, 2 columns between commas
              data        lines 2-4, column 2
              header      line 1: 'view,angle'
              notes       line 5: 'Mean,45'
              values      0, 45, 90
            """, check.Output);
        Assert.Contains("line 5, 'Mean,45'", check.Errors);
    }

    [Theory]
    [InlineData("A", "full")]
    [InlineData("I", "full")]
    [InlineData("F", "full")]
    [InlineData("s.t.A", "full")]
    [InlineData("S", "thin")]
    [InlineData("L", "pattern")]
    public void Octave_gives_the_same_array_as_numpy(string name, string same) =>
        Assert.Equal(ArrayFile.Read($"../arrays/{same}.npy", Folder).Hash, ArrayFile.Read($"octave.txt#{name}", Folder).Hash);

    [Theory]
    [InlineData("D", "1 0 0 0 2 0 0 0 3")]
    [InlineData("P", "0 1 0 0 0 1 1 0 0")]
    [InlineData("Q", "0 0 1 1 0 0 0 1 0")]
    [InlineData("r", "0 0.1 0.2 0.3")]
    [InlineData("k", "2.5")]
    [InlineData("last", "7 8")]
    public void Octave_s_special_types_are_read(string name, string values) =>
        Assert.Equal(values,
            string.Join(' ', ArrayFile.Read($"octave.txt#{name}", Folder).ToColumnMajor().Select(Numbers.Exact)));

    [Theory]
    [InlineData("t", "holds text")]
    [InlineData("c", "a cell array")]
    [InlineData("z", "complex")]
    [InlineData("n", "the value is 'NaN'")]
    [InlineData("cube", "2 x 2 x 2")]
    public void Octave_s_other_types_are_refused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => ArrayFile.Read($"octave.txt#{name}", Folder)).Message);

    private static LoadedStudy Load(string study) => StudyReader.Load(Path.Combine(Folder, study, "study.toml"), Catalog.BuiltIn);
}
