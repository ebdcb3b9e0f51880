using CsCheck;

namespace Ahb.Solvers.Tests;

internal static class Property
{
    public static Gen<double> Among(params double[] values) => AnyOf(values);

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Holds<T>(Gen<T> generator, Action<T> check, int cases = 100)
    {
        var random = new PCG(stream: 1, seed: 2404);
        Assert.All([.. Enumerable.Range(0, cases).Select(i => generator.Generate(random, null, out _))], check);
    }
}
