using System.Security.Cryptography;

namespace Ahb.Sweep;

/// <summary>The name by which stores and nodes know some bytes.</summary>
public static class ContentHash
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
