namespace Ahb.Solvers.Tests;

internal static class Maps
{
    public static MirrorMap On(this Regularizer regularizer, int rows, int columns = 1) =>
        regularizer.CreateMap(Space.Euclidean(rows * columns).AsImage(rows, columns));

    /// <summary>Applies the map. The output starts as NaN, so an entry that is read or left out shows.</summary>
    public static double[] Of(this MirrorMap map, double[] xi)
    {
        double[] x = [.. xi.Select(_ => double.NaN)];
        map.Apply(xi, x);
        return x;
    }

    /// <summary>A noisy step, whose dual field is at its bound in some places and inside it in others.</summary>
    public static double[] NoisyStep(int length, int seed) =>
        [.. Cases.RandomVector(length, seed).Select((noise, i) => i < length / 2 ? 0.1 * noise : 5 + 2 * noise)];
}
