using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Ahb.Cluster.Seed;

/// <summary>
/// The committed pages of a log, read by the format in https://www.sqlite.org/fileformat2.html#the_write_ahead_log.
/// A write that is under way, or that a kill cut short, fails its checksum or lacks its commit, and is left out.
/// </summary>
internal sealed class WriteAheadLog
{
    private const int HeaderBytes = 32;
    private const int FrameHeaderBytes = 24;
    private const uint Magic = 0x377f0682;

    private readonly Dictionary<long, byte[]> _frames = [];
    private byte[] _header = [];
    private long _end;
    private (uint, uint) _checksum;

    /// <summary>Counts the times that the log was begun anew, which follows each copy of its pages to the database.</summary>
    public int Generation { get; private set; }

    /// <summary>The database's length at the last commit, if the log has one.</summary>
    public long? DatabaseLength { get; private set; }

    private int PageSize => (int)Number(_header, 8);

    /// <summary>The page that begins at this offset of the database; empty if the log does not have it.</summary>
    public ReadOnlySpan<byte> PageAt(long offset) => _frames.TryGetValue(offset, out byte[]? frame)
        ? frame.AsSpan(FrameHeaderBytes)
        : [];

    /// <summary>Reads what was committed since the last call, and returns the offsets of those pages.</summary>
    public List<long> CatchUp(SafeFileHandle? file)
    {
        byte[] header = StoreFiles.Head(file, HeaderBytes);
        if (!header.AsSpan().SequenceEqual(_header))
        {
            (_header, _end, DatabaseLength) = (header, HeaderBytes, null);
            _frames.Clear();
            _checksum = header.Length == HeaderBytes ? Sum(default, header.AsSpan(0, 24)) : default;
            Generation++;
        }

        bool isValid = header.Length == HeaderBytes && (Number(header, 0) & ~1u) == Magic
            && Sum(default, header.AsSpan(0, 24)) == (Number(header, 24), Number(header, 28));
        return isValid ? ReadFrames(file!) : [];
    }

    private static uint Number(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32BigEndian(bytes[offset..]);

    private List<long> ReadFrames(SafeFileHandle file)
    {
        var (changed, pending, sum) = (new List<long>(), new List<byte[]>(), _checksum);
        for (long position = _end; ; position += FrameHeaderBytes + PageSize)
        {
            byte[] frame = new byte[FrameHeaderBytes + PageSize];
            if (RandomAccess.Read(file, frame, position) < frame.Length
                || !frame.AsSpan(8, 8).SequenceEqual(_header.AsSpan(16, 8))
                || (sum = Sum(Sum(sum, frame.AsSpan(0, 8)), frame.AsSpan(FrameHeaderBytes)))
                    != (Number(frame, 16), Number(frame, 20)))
            {
                return changed;
            }

            pending.Add(frame);
            if (Number(frame, 4) is > 0 and var pagesAfterCommit)
            {
                foreach (byte[] committed in pending)
                {
                    changed.Add((Number(committed, 0) - 1L) * PageSize);
                    _frames[changed[^1]] = committed;
                }

                pending.Clear();
                (_end, _checksum, DatabaseLength) = (position + frame.Length, sum, (long)pagesAfterCommit * PageSize);
            }
        }
    }

    private (uint, uint) Sum((uint, uint) start, ReadOnlySpan<byte> bytes)
    {
        var (first, second) = start;
        var words = MemoryMarshal.Cast<byte, uint>(bytes);
        bool swap = (_header[3] & 1) == 1 == BitConverter.IsLittleEndian;
        for (int i = 0; i < words.Length; i += 2)
        {
            first += (swap ? BinaryPrimitives.ReverseEndianness(words[i]) : words[i]) + second;
            second += (swap ? BinaryPrimitives.ReverseEndianness(words[i + 1]) : words[i + 1]) + first;
        }

        return (first, second);
    }
}
