using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Solvers.Tests;

public class RepeatabilityTests
{
    /// <summary>
    /// The digest covers every method and noise model, at a size that uses whole blocks and a remainder. If it changes
    /// on one machine only, results depend on the hardware. If the arithmetic was changed on purpose, raise
    /// <see cref="Numerics.Version"/> along with it.
    /// </summary>
    [Fact]
    public void Results_are_the_same_bits_for_as_long_as_the_numerics_version_is()
    {
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Problem problem = Fredholm.Create(203);
        foreach (NoiseModel model in Enum.GetValues<NoiseModel>())
        {
            double[] direction = Noise.Direction(model, 203, seed: 1, repetition: 0);
            double[] data = Noise.Add(problem.Operator.Range, problem.ExactData(), direction, 1e-4);
            foreach (string name in Cases.EveryMethod.Select(row => row.Data))
            {
                Run run = problem.Solve(data, 1e-4, Cases.Named(name));
                digest.AppendData(MemoryMarshal.AsBytes<double>([run.Residual, run.Error!.Value, .. run.Solution]));
            }
        }

        Assert.Equal((1, "98F4DDD699ED85E8"), (Numerics.Version, Convert.ToHexString(digest.GetHashAndReset())[..16]));
    }
}
