using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Ahb.Sweep;

/// <summary>128 bits of SHA-256 over everything that decides a job's result.</summary>
public readonly record struct JobId(ulong High, ulong Low)
{
    public override string ToString() => $"{High:x16}{Low:x16}";

    /// <summary>The part of the id that all repetitions of these settings share.</summary>
    internal static JobId OfCell(Settings settings, int numericsVersion)
    {
        // A label changes no number, and a fraction counts through the μ₀ that it resolves to.
        var implied = settings.ImpliedKeys();
        string identity = settings.Identity(key =>
            key is not (Keys.Label or Keys.Mu0Fraction) && !Keys.IsTheory(key) && implied?.Contains(key) != true);
        return Hash(Encoding.UTF8.GetBytes($"numerics={numericsVersion}\0{identity}"));
    }

    internal JobId ForRepetition(int repetition)
    {
        Span<byte> bytes = stackalloc byte[20];
        BinaryPrimitives.WriteUInt64BigEndian(bytes, High);
        BinaryPrimitives.WriteUInt64BigEndian(bytes[8..], Low);
        BinaryPrimitives.WriteInt32BigEndian(bytes[16..], repetition);
        return Hash(bytes);
    }

    private static JobId Hash(ReadOnlySpan<byte> bytes)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(bytes, hash);
        return new(BinaryPrimitives.ReadUInt64BigEndian(hash), BinaryPrimitives.ReadUInt64BigEndian(hash[8..]));
    }
}
