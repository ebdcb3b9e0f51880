using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ahb.Sweep;

/// <summary>
/// Reads plain decimal numbers from bytes, correctly rounded and several times as fast as double.Parse. Short numbers take
/// Clinger's exact route, and long ones the first step of Eisel and Lemire's. The few that this leaves open go to double.Parse.
/// </summary>
internal static class NumberScanner
{
    private const int MostDigits = 19;
    private const int LargestPower = 280;

    private static readonly (ulong Leading, int Shift)[] LargePowers = new (ulong, int)[(2 * LargestPower) + 1];

    private static ReadOnlySpan<uint> WholePowers => [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

    private static ReadOnlySpan<double> ExactPowers =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <returns>Where the number ends, or -1 if no finite one starts here.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Scan(ReadOnlySpan<byte> text, int start, byte mark, out double value)
    {
        byte sign = At(text, start);
        int first = start + (sign is (byte)'-' or (byte)'+' ? 1 : 0);
        ulong digits = 0;
        int at = Digits(text, first, ref digits);
        int count = at - first;
        int power = 0;
        if (At(text, at) == mark)
        {
            int fraction = at + 1;
            at = Digits(text, fraction, ref digits);
            power = fraction - at;
            count -= power;
        }

        int end = at;

        // Fortran writes D for E.
        if ((At(text, at) | 0x21) == 'e')
        {
            byte direction = At(text, at + 1);
            int from = at + (direction is (byte)'-' or (byte)'+' ? 2 : 1);
            ulong exponent = 0;
            at = Digits(text, from, ref exponent);
            count = at - from is > 0 and < 6 ? count : 0;
            power += direction == '-' ? -(int)exponent : (int)exponent;
        }

        double size = count > MostDigits ? Long(text[first..end], mark, power)
            : digits > 1UL << 53 || power is < -22 or > 22 ? Approximate(digits, power, slack: 1)
            : power == 0 ? (long)digits
            : power < 0 ? (long)digits / ExactPowers[-power]
            : (long)digits * ExactPowers[power];
        size = double.IsNaN(size) ? Exact(text[first..at], mark) : size;
        value = sign == '-' ? -size : size;
        return count > 0 && size < double.PositiveInfinity ? at : -1;
    }

    /// <summary>The text ends like a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte At(ReadOnlySpan<byte> text, int at) => (uint)at < (uint)text.Length ? text[at] : (byte)'\n';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<byte> text, int at, ref ulong digits)
    {
        // Eight bytes at once, since a loop over numbers of varying length is mispredicted at each end.
        while (text.Length - at >= 8)
        {
            ulong bytes = BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(at, 8)) ^ 0x3030303030303030;
            int count = BitOperations.TrailingZeroCount(((bytes + 0x7676767676767676) | bytes) & 0x8080808080808080) >> 3;
            if (count <= 1)
            {
                digits = count == 0 ? digits : (digits * 10) + (byte)bytes;
                return count == 0 ? at : at + 1;
            }

            digits = (digits * WholePowers[count]) + EightDigits(bytes << (64 - (8 * count)));
            at += count;
            if (count < 8)
            {
                return at;
            }
        }

        for (uint digit; (digit = At(text, at) - (uint)'0') <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        return at;
    }

    // Joins neighbours into pairs, those into fours, and those into one. The first digit is the lowest byte.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong bytes)
    {
        ulong pairs = ((bytes * 10) + (bytes >> 8)) & 0x00ff00ff00ff00ff;
        ulong fours = ((pairs * 100) + (pairs >> 16)) & 0x0000ffff0000ffff;
        return (uint)((fours * 10_000) + (fours >> 32));
    }

    // The digits after the 19th change the product by less than 2^64 / 10^18 units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Long(ReadOnlySpan<byte> significand, byte mark, int power)
    {
        var (digits, dropped) = (0UL, 0);
        foreach (byte letter in significand)
        {
            if (letter != mark)
            {
                (digits, dropped) = digits < 1_000_000_000_000_000_000 ? ((digits * 10) + letter - '0', 0)
                    : (digits, dropped + 1);
            }
        }

        return Approximate(digits, power + dropped, slack: dropped > 0 ? 21 : 1);
    }

    /// <summary>NaN if the product, which is low by less than slack + 1 units, is too near the middle of two doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Approximate(ulong digits, int power, int slack)
    {
        if (digits == 0 || Math.Abs(power) > LargestPower)
        {
            return digits == 0 ? 0 : double.NaN;
        }

        ref var entry = ref LargePowers[power + LargestPower];
        ulong leading = Volatile.Read(ref entry.Leading) is > 0 and var known ? known : Fill(power);
        int zeros = BitOperations.LeadingZeroCount(digits);
        ulong product = Math.BigMul(digits << zeros, leading, out _);
        int spare = 10 + (int)(product >> 63);
        long beyondHalf = (long)(product & ((1UL << spare) - 1)) - (1L << (spare - 1));
        long significand = (long)(product >> spare) + (beyondHalf > 0 ? 1 : 0);

        // The significand's leading one adds itself to the exponent, and so does a carry from rounding.
        long exponent = entry.Shift - zeros + 64 + spare + 1074;
        return (ulong)(beyondHalf + slack) <= (ulong)slack
            ? double.NaN : BitConverter.Int64BitsToDouble((exponent << 52) + significand);
    }

    // 10^power is Leading * 2^Shift, with Leading rounded down to 64 bits.
    private static ulong Fill(int power)
    {
        const int Scale = 1100;
        var ten = BigInteger.Pow(10, Math.Abs(power));
        var scaled = power < 0 ? (BigInteger.One << Scale) / ten : ten << Scale;
        int excess = (int)scaled.GetBitLength() - 64;
        ref var entry = ref LargePowers[power + LargestPower];
        entry.Shift = excess - Scale;
        Volatile.Write(ref entry.Leading, (ulong)(scaled >> excess));
        return entry.Leading;
    }

    private static double Exact(ReadOnlySpan<byte> number, byte mark)
    {
        Span<byte> plain = number.Length <= 64 ? stackalloc byte[number.Length] : new byte[number.Length];
        number.Replace(plain, mark, (byte)'.');
        plain.Replace((byte)'D', (byte)'e');
        plain.Replace((byte)'d', (byte)'e');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }
}
