using System.Globalization;
using System.Text;

namespace Ahb.Tests;

/// <summary>Expected arrays are written row by row, with '/' between rows.</summary>
public sealed class TableLayoutTests
{
    [Theory]
    [InlineData("angle,note\n0,\n30,\n60,end of run 2\n", "angle", "0/30/60")]
    [InlineData("\"\";\"V1\";\"V2\"\n\"1\";1,5;2\n\"2\";3;4\n", null, "1.5 2/3 4")]
    [InlineData("\"x\"\n\"1\" 1.5\n\"2\" 3\n\"3\" 4\n", null, "1.5/3/4")]
    [InlineData("a\tb\nr1\t1.5\t2\nr2\t3\t4\n", null, "1.5 2/3 4")]
    [InlineData("     [,1] [,2]\n[1,]  1.5    2\n[2,]  3.0    4\n", null, "1.5 2/3 4")]
    [InlineData(",0,1\n0,5,7\n1,3,4\n", null, "5 7/3 4")]
    [InlineData(",a,a\n,p,q\n0,1.5,2\n1,3,4\n", null, "1.5 2/3 4")]
    [InlineData("Unnamed: 0,a,b\n0,1.5,2\n1,3,4\n", null, "1.5 2/3 4")]
    [InlineData("t,y\n[s],[1/s]\n0.1,2\n0.2,3\n", "y", "2/3")]
    [InlineData("\"time\n(s)\",y\n1,2\n3,4\n", "time (s)", "1/3")]
    [InlineData("t,y,note\r\n1,2,\"two\r\nlines\"\r\n3,4,x\r\n", "y", "2/4")]
    [InlineData("t,y,note\n1,2,5\" disc\n3,4,\"\n5,6,\"\n", "y", "2/4/6")]
    [InlineData("| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n", null, "1 2/3 4")]
    [InlineData(" 1.0E+00-2.0E+00\n 3.0E+00 4.0E+00\n", null, "1 -2/3 4")]
    [InlineData("1 2\n3 4\n5 6,5\n", null, "1 2/3 4/5 6.5")]
    [InlineData("day;y;note\n01.02.2024;12345678;a note, with 1.5 in it\n02.02.2024;123456789;x\n", "y", "12345678/123456789")]
    [InlineData("CO2 spectrum\n1.5\n2.5\nEND\n", null, "1.5/2.5")]
    [InlineData("0\n30\n60\n90\n", null, "0/30/60/90")]
    [InlineData("1,0,0\n0,1,0\n0,0,1\n", null, "1 0 0/0 1 0/0 0 1")]
    public void What_is_beyond_doubt_is_read_without_a_notice(string text, string? name, string rows) =>
        Assert.Equal((rows, ""), Parse(text, name));

    [Theory]
    [InlineData("0 start\n30 lamp on\n60\n90\n", null, "0/30/60/90", "Line 1 was read as data, and 'start'")]
    [InlineData("V1 V2\n1 1.5 2\n2 3 4\n", null, "1.5 2/3 4", "row labels: column 1")]
    [InlineData("t/nm,400,410\n0.1,1.5,2\n0.2,3,4\n", null, "1.5 2/3 4", "Line 1, 't/nm,400,410', was taken as a header")]
    [InlineData("0,1,2\n0.5,1.5,2.5\n", null, "0.5 1.5 2.5", "header from pandas")]
    [InlineData("0,1,2\n5,7,9\n", null, "0 1 2/5 7 9", "may be a header from pandas")]
    [InlineData("2020,2021\n1.5,2.5\n3.5,4.5\n", null, "2020 2021/1.5 2.5/3.5 4.5", "may be a header")]
    [InlineData("id,a\n10,1.5\n11,3\n12,4\n", null, "10 1.5/11 3/12 4", "may be an index")]
    [InlineData("t,y\n-,-\n0.5,2\n1.5,3\n", "y", "2/3", "Line 2, '-,-', was left out as a row of units")]
    [InlineData("0,400,410\n0.1,1.5,2.5\n", null, "0 400 410/0.1 1.5 2.5", "empty its first cell if row labels follow")]
    [InlineData("3\n1.5\n2.5\n3.5\n", null, "3/1.5/2.5/3.5", "may be the size")]
    [InlineData("2 3\n1.5 2.5 1\n3.5 4.5 1\n", null, "1.5 2.5 1/3.5 4.5 1", "line 1, '2 3'")]
    [InlineData("n,b\nx,2\ny,4\nTotal,6\n", "b", "2/4", "line 4, 'Total,6'")]
    [InlineData("n,b\nx,2\ny,4\nYhteensä,6\n", "b", "2/4/6", "Line 4 was read as data, but is the sum")]
    [InlineData("a,b\n1,2\n3,4\n,6\n", "b", "2/4/6", "If it is a total")]
    [InlineData("y\n1.5\n\n2.5\n3.5\n", null, "1.5/2.5/3.5", "Line 3 is empty")]
    [InlineData("************\n1.5 2\n2.5 3\n", null, "1.5 2/2.5 3", "Line 1, '************', was left out")]
    [InlineData("1.5\n2.5\nOVER\n", null, "1.5/2.5", "Line 3, 'OVER', was left out")]
    [InlineData("-10.5-20.5\n1.5 2\n2.5 3\n", null, "1.5 2/2.5 3", "line 1, '-10.5-20.5'")]
    [InlineData("t,y,note\n1,2,\"see\n5,6,x\"\n3,4,x\n", "y", "2/4", "Line 3, '5,6,x\"', was taken as the rest of a cell")]
    public void What_is_left_out_or_in_doubt_gets_a_notice(string text, string? name, string rows, string notice)
    {
        var read = Parse(text, name);

        Assert.Equal(rows, read.Rows);
        Assert.Contains(notice, read.Notices);
    }

    [Theory]
    [InlineData("--\n--\n1.5\n2.5\n", "Line 1, column 1: the value is missing")]
    [InlineData("1 2\n\n3 4\n4 4\n\r\n# next\n\n5 6\n7 x\n", "Line 9, column 2")]
    [InlineData("****** ******\n1.5 2\n2.5 3\n", "Line 1, column 1: the value is missing")]
    [InlineData("t,y\n0.1,2\n0.2,3\n\nu,v\n0.1,5\n0.2,6\n", "two tables")]
    [InlineData("A =\n\n   1.0e+03 *\n\n  1.5 2.0 1.0\n  3.0 4.0 1.0\n", "Line 3, '1.0e+03 *', is the factor")]
    [InlineData("t,\"y\n(V)\"\n1.5,2\n2.5,\n", "Line 4, column 2: the value is missing")]
    public void What_cannot_be_accounted_for_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Parse(text, null)).Message);

    [Fact]
    public void Numbers_are_rounded_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        string[] forms = ["R", "E18", "E16", "E7", "E25", "F6"];
        for (int trial = 0; trial < 200_000; trial++)
        {
            double value = trial % 2 == 0 ? BitConverter.Int64BitsToDouble(random.NextInt64(0x7fe0L << 48)) : random.NextDouble();
            string text = trial % 7 == 0 ? $"{random.NextInt64(1L << 53, 1L << 55)}"
                : value.ToString(forms[random.Next(forms.Length)], CultureInfo.InvariantCulture);

            byte[] bytes = Encoding.UTF8.GetBytes(text + (trial % 3 == 0 ? "" : ",é2345678"));
            Assert.Equal(text.Length, NumberScanner.Scan(bytes, 0, (byte)'.', out double read));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), read);
        }
    }

    [Fact]
    public void A_damaged_line_never_loses_a_row_in_silence()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 3000; trial++)
        {
            string between = random.GetItems([",", ";", "\t", " "], 1)[0];
            int width = random.Next(1, 4);
            string[] lines = [.. Enumerable.Range(0, 6).Select(_ =>
                string.Join(between, Enumerable.Range(0, width).Select(_ => $"{random.Next(-90, 90)}.{random.Next(10, 99)}")))];
            int at = random.Next(lines.Length);
            lines[at] = lines[at].Insert(random.Next(lines[at].Length + 1), random.GetItems([.. "x*-\" ,;(?:"], 1)[0].ToString());
            string text = string.Join('\n', lines);
            (string Rows, string Notices) read = default;

            var fault = Record.Exception(() => read = Parse(text, null));

            Assert.True(fault is BadInputException || (fault is null && (read.Notices != "" || read.Rows.Count('/') == 5)), text);
        }
    }

    private static (string Rows, string Notices) Parse(string text, string? name)
    {
        var log = new ReadingLog();
        var array = ArrayFile.Parse(Encoding.UTF8.GetBytes(text), "a.csv", name, log);
        string Row(int row) => string.Join(' ', Enumerable.Range(0, array.Columns).Select(at => Numbers.Exact(array[row, at])));
        return (string.Join('/', Enumerable.Range(0, array.Rows).Select(Row)), string.Join('\n', log.Notices));
    }
}
