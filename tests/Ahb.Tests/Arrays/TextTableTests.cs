using System.Text;

namespace Ahb.Tests;

public sealed class TextTableTests
{
    [Theory]
    [InlineData("0.5,1000\n-2.25,0.001\n")]
    [InlineData("\uFEFFt,y\r\n0.5, 1e3\r\n\r\n,\r\n-2.25, 1e-3,\r\n")]
    [InlineData("Decay of sample 7;\n\nZeit;Signal\ns;V\n0,5;1.000,0\n−2,25;0,001")]
    [InlineData("0,5\t1000\r-2,25\t1,0E-03\r")]
    [InlineData("# made by Fortran\n  5.0D-1   1.0D+3\n% note\n -2.25D0   1.0d-3 # last\n")]
    [InlineData("0,5 1000\n-2,25 0,001")]
    [InlineData("\"0,5\",\"1000\"\n\"-2,25\",\"0,001\"")]
    [InlineData("sep=;\n0.5;\"1,000.00\"\n-2.25;0.001")]
    [InlineData(",0,1\n0,0.5,1000.0\n1,-2.25,0.001")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"a\",0.5,1000\n\"b\",-2.25,0.001")]
    [InlineData(";0,5;1000\n;-2,25;0,001")]
    public void A_table_reads_as_people_save_it(string text)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            var array = ArrayFile.Parse([.. encoding.Preamble, .. encoding.GetBytes(text.TrimStart('\uFEFF'))], "a.csv", null);

            Assert.Equal("2 x 2", array.Shape);
            Assert.Equal([0.5, -2.25, 1000, 0.001], array.ToColumnMajor());
        }
    }

    [Theory]
    [InlineData("t,signal (V)\n0.1,1.5\n0.2,2\n", "signal (V)")]
    [InlineData("t,Signal\ns,V\n0.1,1.5\n0.2,2\n", "signal")]
    [InlineData("# t y\n0.1 1.5\n0.2 2\n", "y")]
    [InlineData("when,y,note\n2024-01-01 10:00,1.5,\"a, b\"\n2024-01-02 10:00,2,fine\n", "2")]
    [InlineData("x,y\n,1.5\nnan,2\n", "y")]
    [InlineData("y\n1,5\n2\n", "y")]
    [InlineData("y\n1,5\n2\n", null)]
    [InlineData("sep=;\n1,5\n2,0\n", null)]
    [InlineData("1,50\n2,00\n", null)]
    public void A_column_is_found(string text, string? name) => Assert.Equal([1.5, 2], Parse(text, name).ToColumnMajor());

    [Theory]
    [InlineData("1,5\n2,25\n", null, "two columns or a number with a decimal comma")]
    [InlineData("1.234;5\n2.500;6\n", null, "Line 1, column 1: in '1.234' the mark may stand for decimals or for thousands")]
    [InlineData("1,234\t5\n2,500\t6\n", null, "for decimals or for thousands")]
    [InlineData("0,5;1\n0.25;2", null, "Line 2, column 1: '0.25' is no number with a decimal comma")]
    [InlineData("1.5,abc\n2.5,3\n", null, "Line 1 has both numbers and text")]
    [InlineData("1.5o\n2.5\n", null, "Line 1, column 1: '1.5o' is no number")]
    [InlineData("1.5,2\n3.5,\n", null, "Line 2, column 2: the value is missing")]
    [InlineData("#N/A\n1.5\n", null, "Line 1, column 1: the value is missing")]
    [InlineData("1.5\nNaN\n", null, "Line 2, column 1: the value is NaN")]
    [InlineData("1.5\n-Inf\n", null, "Line 2, column 1: the value is -inf")]
    [InlineData("(1+2j)\n(3+0j)\n", null, "complex")]
    [InlineData("1 2 3\n4 5\n", "1", "Line 2 has 2 values, but the table has 3 columns")]
    [InlineData("t,y\n1.5,2\n", "z", "No column is called 'z'. The columns are 't', 'y'.")]
    [InlineData("y,y\n1.5,2\n", "y", "Several columns")]
    [InlineData("only words\n", null, "No row of numbers")]
    public void What_is_wrong_or_ambiguous_gets_a_message(string text, string? name, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Parse(text, name)).Message);

    private static NumericArray Parse(string text, string? name) => ArrayFile.Parse(Encoding.UTF8.GetBytes(text), "a.csv", name);
}
