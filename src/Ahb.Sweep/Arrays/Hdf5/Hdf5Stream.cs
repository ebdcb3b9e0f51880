using PureHDF;

namespace Ahb.Sweep;

/// <summary>A file as the HDF5 library reads it, which tells a dataset's values from the file's structure.</summary>
internal sealed class Hdf5Stream(Stream file) : Stream, IDatasetStream
{
    /// <summary>The parts of the next block of values that will be looked at. Null means all.</summary>
    public IEnumerable<(int Start, int Length)>? Wanted { get; set; }

    public long DataReads { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    public void ReadDataset(Span<byte> buffer)
    {
        DataReads++;
        long origin = file.Position;
        foreach (var (start, length) in Wanted ?? [(0, buffer.Length)])
        {
            file.Position = origin + start;
            file.ReadExactly(buffer.Slice(start, length));
        }

        file.Position = origin + buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => file.Read(buffer, offset, count);

    public override int Read(Span<byte> buffer) => file.Read(buffer);

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
