using System.Runtime.InteropServices;

namespace Ahb.Solvers;

/// <summary>
/// The largest singular value, by Golub–Kahan bidiagonalization. Unlike the power method it resolves clusters and
/// never squares the operator's scale. It keeps no basis: lost orthogonality only repeats converged values.
/// </summary>
internal static class NormEstimate
{
    private const double Tolerance = 1e-12;
    private const double Breakdown = 1e-16;
    private const int FirstCheck = 16;

    // With inexact products the estimate creeps up by some multiple of their error, and with a wrong adjoint without bound.
    private const double CreepFactor = 100;
    private const double LargestError = 1e-6;
    private const int MostInexactProducts = 2_000;
    private const int Powers = 200;

    /// <summary>The error is the relative one of the products, if it is more than rounding in double precision.</summary>
    public static double Of(Linearization map, Space domain, Space range, double error = 0) =>
        error > LargestError ? ByPowers(map, domain, range)
        : CreepFactor * error > Tolerance ? Of(map, domain, range, CreepFactor * error, MostInexactProducts)
        : Of(map, domain, range, Tolerance, ProductLimit(domain, range));

    private static double Of(Linearization map, Space domain, Space range, double tolerance, int mostProducts)
    {
        var entries = new List<double>();
        int nextCheck = FirstCheck;
        double largest = 0;
        foreach (double entry in Bidiagonalize(map, domain, range).Take(mostProducts))
        {
            if (!double.IsFinite(entry))
            {
                return double.PositiveInfinity;
            }

            if (entry <= Breakdown * largest)
            {
                break;
            }

            entries.Add(entry);
            largest = Math.Max(largest, entry);
            if (entries.Count == nextCheck)
            {
                if (HasSettled(CollectionsMarshal.AsSpan(entries), largest, tolerance))
                {
                    break;
                }

                nextCheck += nextCheck / 4;
            }
        }

        return largest == 0 ? 0 : LargestSingularValue(CollectionsMarshal.AsSpan(entries), largest);
    }

    /// <summary>The root of the largest eigenvalue of the product with whatever stands for the adjoint.</summary>
    private static double ByPowers(Linearization map, Space domain, Space range)
    {
        double[] v = Noise.Direction(NoiseModel.Uniform, domain.Dimension, seed: 0, repetition: 0);
        double[] u = new double[range.Dimension];
        double forth = 1, back = domain.Norm(v);
        for (int power = 0; power < Powers && back > 0; power++)
        {
            VectorKernels.Divide(v, back);
            map.Apply(v, u);
            forth = range.Norm(u);
            VectorKernels.Divide(u, forth > 0 ? forth : 1);
            map.ApplyAdjoint(u, v);
            back = domain.Norm(v);
        }

        return Math.Sqrt(forth) * Math.Sqrt(back);
    }

    // Only a huge operator whose spectrum has no gap at the top gets this far; its error is then about 1/limit².
    private static int ProductLimit(Space domain, Space range) =>
        (int)Math.Clamp(8_000_000_000 / ((long)domain.Dimension + range.Dimension), 2_000, 500_000);

    /// <summary>The bidiagonal matrix's entries α₁, β₁, α₂, …, at one product each.</summary>
    private static IEnumerable<double> Bidiagonalize(Linearization map, Space domain, Space range)
    {
        double[] v = Noise.Direction(NoiseModel.Uniform, domain.Dimension, seed: 0, repetition: 0);
        double[] u = new double[range.Dimension], image = new double[u.Length], preimage = new double[v.Length];
        VectorKernels.Divide(v, domain.Norm(v));
        double beta = 0;
        while (true)
        {
            map.Apply(v, image);
            double alpha = NextBasisVector(range, image, beta, u);
            yield return alpha;
            map.ApplyAdjoint(u, preimage);
            beta = NextBasisVector(domain, preimage, alpha, v);
            yield return beta;
        }
    }

    private static double NextBasisVector(Space space, double[] product, double overlap, double[] vector)
    {
        VectorKernels.AddScaled(product, -overlap, vector, vector);
        double norm = space.Norm(vector);
        VectorKernels.Divide(vector, norm);
        return norm;
    }

    // The estimate pauses before it splits a cluster, so it has to stand still for three quarters of all steps.
    private static bool HasSettled(ReadOnlySpan<double> entries, double largest, double tolerance) =>
        LargestSingularValue(entries, largest) - LargestSingularValue(entries[..(entries.Length / 4)], largest)
        <= tolerance * largest;

    /// <summary>
    /// Bisects for the top eigenvalue of the tridiagonal matrix with a zero diagonal and these entries beside it.
    /// </summary>
    private static double LargestSingularValue(ReadOnlySpan<double> entries, double largest)
    {
        double low = 0, high = 2;
        for (int bit = 0; bit < 54; bit++)
        {
            double middle = (low + high) / 2;
            (low, high) = IsAboveSpectrum(middle, entries, largest) ? (low, middle) : (middle, high);
        }

        return low * largest;
    }

    // shift − T is positive definite exactly when every pivot of its LDLᵀ factorization is positive.
    private static bool IsAboveSpectrum(double shift, ReadOnlySpan<double> entries, double scale)
    {
        double pivot = shift;
        for (int i = 0; i < entries.Length && pivot > 0; i++)
        {
            double entry = entries[i] / scale;
            pivot = shift - entry * entry / pivot;
        }

        return pivot > 0;
    }
}
