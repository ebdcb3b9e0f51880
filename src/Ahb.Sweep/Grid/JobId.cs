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
        string identity = settings.Identity(key =>
            key is not (Keys.Label or Keys.Mu0Fraction) && !Keys.IsTheory(key) && !IsAsIfLeftOut(settings, key));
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

    /// <summary>Whether a key states a default that a study without that key does not store.</summary>
    private static bool IsAsIfLeftOut(Settings settings, string key) => key switch
    {
        Keys.Delta => !settings.EstimatesDelta,
        Keys.Missing => settings.Text(key) == MissingValues.Refuse,
        Keys.Dark => settings.Find(key) is { HasNumber: true, Number: 0 },
        Keys.AngleUnit or Keys.Center when settings.Find(Keys.ProblemPlugin) is not null => false,
        Keys.AngleUnit => settings.Text(key) == TomographyKind.Degrees,
        Keys.Center => !ScanCenter.IsAuto(settings) && settings.Number(key) == ScanCenter.Middle(settings),
        _ => false,
    };

    private static JobId Hash(ReadOnlySpan<byte> bytes)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(bytes, hash);
        return new(BinaryPrimitives.ReadUInt64BigEndian(hash), BinaryPrimitives.ReadUInt64BigEndian(hash[8..]));
    }
}
