using Ahb.Reports;
using static Ahb.Tests.Made;

namespace Ahb.Tests;

public sealed class LabelTests
{
    [Theory]
    [InlineData("{ from = 0.1, to = 1, count = 3, scale = 'log' }", "0.1 0.316 1")]
    [InlineData("{ from = 0.99, to = 0.991, count = 4 }", "0.99 0.9903 0.9907 0.991")]
    [InlineData("[0.316, 0.316227766017]", "0.316 0.3162")]
    [InlineData("[0.5, 0.99999999, inf]", "0.5 0.99999999 ∞")]
    [InlineData("[0.3, 0.30000000000000004]", "0.3 0.30000000000000004")]
    public void A_label_has_as_few_digits_as_tell_the_settings_apart(string betas, string shown)
    {
        var analysis = Of(Studies.Small() + $"beta = {betas}", _ => Run(3));

        Assert.Equal(shown.Split(' ').Select(beta => $"ahb (β={beta})"), analysis.Cells.Select(cell => cell.Method));
    }

    [Fact]
    public void A_table_marks_a_step_past_the_limit_and_states_the_steps_that_no_label_shows()
    {
        var analysis = Of(Studies.Small() + "mu0 = 0.5\n[[method]]\nkind = ['landweber', 'nu', 'nesterov']", _ => Run(3));

        string table = Made.Export(analysis, "summary", "markdown");

        Assert.Contains("| ahb † |", table);
        Assert.Contains("| landweber |", table);
        Assert.Contains("μ₀ is 0.5 for ahb; 1 for landweber; 0.99 for nu and nesterov. † marks a step past", table);
    }

    [Fact]
    public void A_shortened_table_says_which_settings_it_shows()
    {
        string study = Studies.Small(tables: "[stop]\ntau = [1.1, 1.2]") + "beta = { from = 0.1, to = 1, count = 50 }";

        string table = ComparisonTable.Text(Of(study, job => Run(job.Settings.Number(Keys.Tau) > 1.1 ? 2 : 3)));

        Assert.Matches(@"\ntau=1.2 +0.01 +ahb beta=0.1 .*\nEach method's best choice in each situation, of 100 settings", table);
    }

    [Fact]
    public void A_noise_level_is_rounded_for_people_and_exact_for_programs()
    {
        var analysis = Of(Studies.Small("{ from = 0.1, to = 0.01, count = 3, scale = 'log' }"), _ => Run(3));

        Assert.Contains("| 0.0316 |", Made.Export(analysis, "summary", "markdown"));
        Assert.Equal("noise 0.0316", analysis.Naming.Of(analysis.Study.Grid.Situations[1]));
        Assert.Equal("0.0316227766017", Summary(analysis)[1]["noise"]);
    }
}
