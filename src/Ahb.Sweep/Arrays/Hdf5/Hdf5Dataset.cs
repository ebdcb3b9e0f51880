using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Ahb.Sweep;

/// <summary>Reads ranges of one HDF5 dataset's numbers.</summary>
internal sealed class Hdf5Dataset(IH5Dataset set, Hdf5Stream stream, string? folder, ReadingLog log)
{
    // The library does not tell whether chunks are filtered. If a later version hides this too, chunks are read whole.
    private static readonly PropertyInfo? Filters =
        typeof(NativeDataset).GetProperty("InternalFilterPipeline", BindingFlags.Instance | BindingFlags.NonPublic);

    public string Storage => Type.Name + (IsChunked ? $" in chunks of {string.Join(" x ", set.Layout.Chunks)}" : "");

    private bool IsChunked => set.Layout.Class == H5DataLayoutClass.Chunked;

    private ElementType Type => TypeOf(set.Type) is { IsKnown: true, Size: <= 8 } type ? type : throw (set.Type.Class switch
    {
        H5DataTypeClass.Compound when set.Type.Compound.Members.Select(member => member.Name).ToArray()
            is ["r", "i"] or ["real", "imag"] => ArrayFaults.Complex(),
        H5DataTypeClass.Compound => ArrayFaults.NotNumbers("records with named fields"),
        H5DataTypeClass.String or H5DataTypeClass.VariableLength => ArrayFaults.NotNumbers("text or lists"),
        H5DataTypeClass.FloatingPoint => new BadInputException("Its long doubles are not read. Save them as float64."),
        var other => ArrayFaults.NotNumbers($"HDF5's type {other}"),
    });

    public static bool IsNumeric(IH5Dataset set) => TypeOf(set.Type).IsKnown && set.Space.Type != H5DataspaceType.Null;

    public static double[] ShapeOf(IH5Dataset set) =>
        set.Space.Type == H5DataspaceType.Null ? [0] : [.. set.Space.Dimensions.Select(length => (double)length)];

    /// <summary>The values with the last axis running fastest.</summary>
    public double[] Read(IReadOnlyList<AxisRange> axes)
    {
        double count = ArrayLimits.Product(axes.Select(axis => (double)axis.Count));
        ArrayLimits.RequireValues(count);
        byte[] bytes = new byte[(int)count * Type.Size];
        bool isPlain = Filters is not null && Filters.GetValue(set) is null;
        var chunks = IsChunked ? new Hdf5Chunks(stream, axes, set.Layout.Chunks, Type.Size, isPlain) : null;
        bool bigEndian = count > 0 && Fill(bytes, new(folder, folder, chunks), SelectionOf(axes));
        if (chunks?.Unwritten > 0)
        {
            log.Notice($"{Numbers.Count(chunks.Unwritten)} of the chunks that were read had never been written, and gave the "
                + "dataset's fill value. If the recording stopped early, cut them off with a slice.");
        }
        else if (set.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            log.Notice("The dataset is virtual: its values lie in other datasets, and a missing file gives the fill value. "
                + "Check the values in 'ahb check', or name the dataset that holds them.");
        }

        return Type.Decode(bytes, bigEndian);
    }

    // h5py stores booleans as an enumeration of one byte.
    private static ElementType TypeOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
        H5DataTypeClass.Enumerated when type.Size == 1 => TypeOf(type.Enumeration.BaseType),
        _ => default,
    };

    // A run of neighbours must be one block, or the library reads it value by value.
    private HyperslabSelection? SelectionOf(IReadOnlyList<AxisRange> axes)
    {
        ulong[] Each(Func<AxisRange, long> part) => [.. axes.Select(axis => (ulong)part(axis))];
        return set.Space.Rank == 0 ? null : new(axes.Count, Each(axis => axis.First),
            strides: Each(axis => axis.Step == 1 ? axis.Count : axis.Step),
            counts: Each(axis => axis.Step == 1 ? 1 : axis.Count),
            blocks: Each(axis => axis.Step == 1 ? axis.Count : 1));
    }

    /// <summary>Tells whether the bytes are big-endian, which the library shows only by refusing them as numbers.</summary>
    private bool Fill(byte[] bytes, H5DatasetAccess access, Selection? selection)
    {
        void As<T>()
            where T : struct => ((NativeDataset)set).Read(access, MemoryMarshal.Cast<byte, T>(bytes.AsSpan()), selection);

        Action read = Type.Size switch { 1 => As<byte>, 2 => As<ushort>, 4 => As<uint>, _ => As<ulong> };
        try
        {
            read();
            return false;
        }
        catch (Exception error) when (error.Message.StartsWith("Byte order", StringComparison.Ordinal))
        {
            As<byte>();
            return true;
        }
    }
}
