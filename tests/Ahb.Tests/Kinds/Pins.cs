using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>
/// A digest of each built-in kind's results. If one changes on one machine only, results depend on the hardware. If the
/// arithmetic was changed on purpose, raise <see cref="Numerics.Version"/> along with it.
/// </summary>
internal static class Pins
{
    private const int NumericsVersion = 1;

    private static readonly Dictionary<string, string> ByKind = new()
    {
        // Problems
        ["fredholm"] = "7C73AE3579822889",
        ["tomography"] = "9BE242883CF9C5F8",
        ["elliptic"] = "7260EE63F8293753",
        ["blur"] = "FD216073C5A53DAC",
        ["shaw"] = "5FFAF468A136D265",
        ["phillips"] = "9B2898B7466EF522",
        ["baart"] = "AE9D4B98EBFEAAD4",
        ["foxgood"] = "8FB4EAD86F3E0285",
        ["gravity"] = "5AA2A2EB66A55F11",
        ["heat"] = "9914F100C4E7846F",
        ["deriv2"] = "9D10F5762590EBC7",
        ["wing"] = "E38F19531FAF176D",

        // Methods
        ["ahb"] = "E617F24FED1D8213",
        ["ahb-joint"] = "86AAAC4972DFB6F2",
        ["landweber"] = "9BC8CDEECCEFD36F",
        ["nesterov"] = "D364A36523E4E0A9",
        ["nu"] = "AA9D791536352D0A",
        ["cgls"] = "FCB8F47255EB1450",
        ["heavy-ball"] = "4279B33BAAE40650",
        ["sirt"] = "6501919147336014",
        ["newton-cg"] = "C0A261348F08F5CC",
    };

    public static void Hold(string kind, double[] results)
    {
        string digest = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>(results)))[..16];
        Assert.Equal(NumericsVersion, Numerics.Version);
        Assert.True(ByKind.GetValueOrDefault(kind) == digest, $"The results of {kind} have the digest {digest}, not its pin.");
    }
}
