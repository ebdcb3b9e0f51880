using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Solvers.Tests;

public class RepeatabilityTests
{
    /// <summary>
    /// A digest covers every noise model, at a size that uses whole blocks and a remainder. If it changes on one machine
    /// only, results depend on the hardware. If the arithmetic was changed on purpose, raise
    /// <see cref="Numerics.Version"/> along with it.
    /// </summary>
    [Theory]
    [InlineData("ahb", "46C8D57EA1CFB745")]
    [InlineData("ahb-joint", "712D88832BBA8EB5")]
    [InlineData("landweber", "1E518F22F3016314")]
    [InlineData("nesterov", "63F22D59983F0AA4")]
    [InlineData("nu", "D65B21AD15416B5B")]
    [InlineData("cgls", "E66D9BC0B68F8A78")]
    public void Results_are_the_same_bits_for_as_long_as_the_numerics_version_is(string name, string pin)
    {
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Problem problem = Fredholm.Create(203);
        foreach (NoiseModel model in Enum.GetValues<NoiseModel>())
        {
            double[] direction = Noise.Direction(model, 203, seed: 1, repetition: 0);
            double[] data = Noise.Add(problem.Operator.Range, problem.ExactData(), direction, 1e-4);
            Run run = problem.Solve(data, 1e-4, Cases.Named(name));
            digest.AppendData(MemoryMarshal.AsBytes<double>([run.Residual, run.Error!.Value, .. run.Solution]));
        }

        Assert.Equal((1, pin), (Numerics.Version, Convert.ToHexString(digest.GetHashAndReset())[..16]));
    }
}
