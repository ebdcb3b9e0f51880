using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class ClassicEquationTests
{
    /// <summary>Those with other settings than the defaults are from NumPy.</summary>
    [Theory]
    [InlineData("'shaw'", 2.993309662, 18.64919225)]
    [InlineData("'phillips'", 5.802244737, 15.2776971)]
    [InlineData("'baart'", 3.228531302, 2.897145431)]
    [InlineData("'foxgood'", 0.8108203332, 3.579215844)]
    [InlineData("'gravity'", 6.45949561, 37.41108278)]
    [InlineData("'gravity', depth = 0.75", 1.3459355629, 7.1999745187)]
    [InlineData("'heat'", 0.3566266256, 0.3740631963)]
    [InlineData("'heat', conductivity = 5", 0.91120445788, 1.3946313556)]
    [InlineData("'deriv2'", 0.101300841, 0.04599945776)]
    [InlineData("'wing'", 0.4469752814, 0.1506460886)]
    public void The_norms_are_those_of_Regularization_Tools(string keys, double ofMatrix, double ofData)
    {
        var problem = Built.Problem($"nodes = 64, kind = {keys}");

        Assert.Equal(ofMatrix, ((LinearOperator)problem.Operator).Norm, 1e-9 * ofMatrix);
        Assert.Equal(ofData, problem.Operator.Range.Norm(problem.ExactData()), 1e-9 * ofData);
    }

    [Theory]
    [InlineData("'shaw', nodes = 63", "s.toml:3: shaw needs nodes to be a multiple of 2, and 63 is none. Use 62 or 64.")]
    [InlineData("'shaw', nodes = 3", "Use 4.")]
    [InlineData("'shaw', nodes = 1e5", "Lower nodes")]
    [InlineData("'phillips', nodes = [64, 66]", "a multiple of 4, and 66 is none. Use 64 or 68.")]
    [InlineData("'baart', nodes = 9", "Use 8 or 10.")]
    [InlineData("'gravity', depth = 0", "depth cannot be 0")]
    [InlineData("'heat', nodes = 9", "Use 8 or 10.")]
    [InlineData("'heat', conductivity = 0.001", "Use a number from 0.05")]
    public void A_bad_setting_is_refused_with_its_remedy(string keys, string fault) =>
        Assert.Contains(fault, Read.Faults($"noise.relative = 0.01\nmethod.kind = 'ahb'\nproblem = {{ kind = {keys} }}"));
}
