using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Solvers.Tests;

public class VectorWidthTests
{
    /// <summary>
    /// The shapes have whole blocks, remainders and a column of more than 64 blocks. If the arithmetic was changed on
    /// purpose, raise <see cref="Numerics.Version"/> along with the digest.
    /// </summary>
    [Fact]
    public void The_maps_give_the_same_bits_for_as_long_as_the_numerics_version_is()
    {
        string plain = DigestOf(
            Regularizer.Nonnegative, Regularizer.Box(-0.1, 5), Regularizer.L1(0.3),
            Regularizer.TotalVariation(10, 20), Regularizer.TotalVariation(0.3, 5, warmStart: true));
        string bounded = DigestOf(
            Regularizer.TotalVariation(10, 20, lower: 0), Regularizer.TotalVariation(boundary: TvBoundary.Neumann, sweeps: 7),
            Regularizer.TotalVariation(0.3, 5, warmStart: true, lower: -0.0, upper: 0.2, TvBoundary.Neumann));

        Assert.Equal((1, "46F8111B7452A61A", "EE2CCFE8C9BD2BDB"), (Numerics.Version, plain, bounded));
    }

    [Theory]
    [InlineData("DOTNET_PreferredVectorBitWidth", "512")]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public Task The_bits_are_the_same_with_any_vector_instructions(string name, string value) =>
        NewProcess.AssertPasses(nameof(The_maps_give_the_same_bits_for_as_long_as_the_numerics_version_is), name, value);

    private static string DigestOf(params Regularizer[] regularizers)
    {
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (Regularizer regularizer in regularizers)
        {
            foreach ((int rows, int columns) in new[] { (1, 1), (3, 5), (16, 9), (31, 40), (203, 1), (530, 7) })
            {
                MirrorMap map = regularizer.On(rows, columns);
                for (int call = 0; call < 3; call++)
                {
                    digest.AppendData(MemoryMarshal.AsBytes<double>(map.Of(Maps.NoisyStep(rows * columns, call))));
                }
            }
        }

        return Convert.ToHexString(digest.GetHashAndReset())[..16];
    }
}
