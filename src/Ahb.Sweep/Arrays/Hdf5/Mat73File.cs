using PureHDF;

namespace Ahb.Sweep;

/// <summary>A MATLAB version 7.3 file, which is HDF5 with each array's dimensions reversed.</summary>
internal sealed class Mat73File(Hdf5Stream stream, ReadingLog log)
{
    public static NumericArray Read(Stream file, ArrayPart part, ReadingLog log) =>
        Hdf5File.Open(file, "Copy it again, or save it with -v7.",
            (root, stream) => Variable.Choose(new Mat73File(stream, log).Variables(root), part, log));

    private static bool IsText(IH5Object item) =>
        item.AttributeExists("MATLAB_class") && item.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') == "char";

    private List<Variable> Variables(IH5Group group) =>
        [.. group.Children().Where(item => !item.Name.StartsWith('#')).Select(VariableOf)];

    private Variable VariableOf(IH5Object item) => item switch
    {
        _ when item.AttributeExists("MATLAB_object_decode") => Variable.Other(item.Name, "a MATLAB object"),
        _ when item.AttributeExists("MATLAB_empty") => Variable.Other(item.Name, "an empty array"),
        IH5Group group when group.AttributeExists("MATLAB_sparse") => new(item.Name, slice => slice.Cut(Sparse(group))),
        IH5Group group => Variable.Struct(item.Name, () => Variables(group)),
        IH5Dataset { Type.Class: H5DataTypeClass.Compound } => new(item.Name, _ => throw ArrayFaults.Complex()),
        IH5Dataset when IsText(item) => Variable.Other(item.Name, "text"),
        IH5Dataset { Type.Class: H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint } set =>
            new(item.Name, slice => Full(set, slice)),
        _ => Variable.Other(item.Name, "a cell or struct array"),
    };

    private NumericArray Full(IH5Dataset set, ArraySlice slice)
    {
        var cut = slice.OfMatrix([.. Hdf5Dataset.ShapeOf(set).Reverse()], columnMajor: true);
        return cut.ToArray(Values(set, cut.Axes));
    }

    // A matrix of zeros has only its column starts.
    private NumericArray Sparse(IH5Group group)
    {
        double[] All(IH5Dataset set) => Values(set, [.. set.Space.Dimensions.Select(length => AxisRange.Whole((long)length))]);
        double[] Part(string name) => group.LinkExists(name) ? All(group.Dataset(name)) : [];
        double rows = group.Attribute("MATLAB_sparse").Read<ulong[]>().Single();
        double[] starts = Part("jc");
        return Triplets.Compressed(rows, starts.Length - 1, byRows: false, starts, Part("ir"), Part("data"));
    }

    private double[] Values(IH5Dataset set, IReadOnlyList<AxisRange> axes)
    {
        // HDF5 fills in the chunks that a file lacks, so a damaged size would pass for a huge array of zeros.
        double count = ArrayLimits.Product(Hdf5Dataset.ShapeOf(set));
        return count * set.Type.Size <= Unpacking.BestCompression * stream.Length
            ? new Hdf5Dataset(set, stream, null, log).Read(axes)
            : throw ArrayFaults.Damaged($"it is far too short for the {Numbers.Count(count)} values that it claims");
    }
}
