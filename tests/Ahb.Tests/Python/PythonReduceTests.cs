namespace Ahb.Tests;

public sealed class PythonReduceTests() : Scripted("""
    import ahb
    import numpy as np
    from scipy.sparse.linalg import aslinearoperator

    @ahb.problem
    def smooth(hidden: bool = False):
        A = np.exp(-np.abs(np.subtract.outer(np.arange(9) * 1.3, np.arange(12))))
        return ahb.Problem(aslinearoperator(A) if hidden else A, truth=np.arange(12.0).reshape(3, 4) % 5)

    @ahb.method
    def still(run):
        while True:
            yield run.initial
    """)
{
    private const string Study = "noise.relative = 0.01\nproblem.kind = 'smooth'\n";

    [Fact]
    public void An_array_is_reduced_but_functions_and_a_scripts_method_are_refused()
    {
        var runs = Run(Study + "problem.reduce = [false, true]\nmethod.kind = 'nesterov'");

        ReduceTests.AssertAlike(runs[0], runs[1]);
        Assert.Contains(
            "reduce = true needs a matrix", Faults(Study + "problem.reduce = true\nproblem.hidden = true\nmethod.kind = 'ahb'"));
        Assert.Contains(
            "a plugin's method may read single entries", Faults(Study + "problem.reduce = true\nmethod.kind = 'still'"));
    }
}
