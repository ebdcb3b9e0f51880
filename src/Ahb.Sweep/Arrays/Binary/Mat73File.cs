using PureHDF;

namespace Ahb.Sweep;

/// <summary>A MATLAB version 7.3 file, which is HDF5 with each array's dimensions reversed.</summary>
internal sealed class Mat73File(byte[] bytes)
{
    // Deflate packs no more bytes than this into one.
    private const double BestCompression = 1032;

    public NumericArray Read(string? name, ReadingLog log)
    {
        try
        {
            using var file = H5File.Open(new MemoryStream(bytes));
            return Variable.Choose(Variables(file), name, log);
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library has no exception type of its own.
            throw new BadInputException("The file is truncated, damaged, or uses a part of HDF5 that is not read: "
                + $"{ArrayFaults.Quote(error.GetBaseException().Message)}. Copy it again, or save it with -v7.");
        }
    }

    private List<Variable> Variables(IH5Group group) =>
        [.. group.Children().Where(item => !item.Name.StartsWith('#')).Select(VariableOf)];

    private Variable VariableOf(IH5Object item) => item switch
    {
        _ when item.AttributeExists("MATLAB_object_decode") => Variable.Other(item.Name, "a MATLAB object"),
        _ when item.AttributeExists("MATLAB_empty") => Variable.Other(item.Name, "an empty array"),
        IH5Group group when group.AttributeExists("MATLAB_sparse") => new(item.Name, () => Sparse(group)),
        IH5Group group => Variable.Struct(item.Name, () => Variables(group)),
        IH5Dataset { Type.Class: H5DataTypeClass.Compound } => new(item.Name, () => throw ArrayFaults.Complex()),
        IH5Dataset when IsText(item) => Variable.Other(item.Name, "text"),
        IH5Dataset { Type.Class: H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint } set =>
            new(item.Name, () => Full(set)),
        _ => Variable.Other(item.Name, "a cell or struct array"),
    };

    private static bool IsText(IH5Object item) =>
        item.AttributeExists("MATLAB_class") && item.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') == "char";

    private NumericArray Full(IH5Dataset set)
    {
        var (rows, columns) = ArrayLimits.DenseShape([.. set.Space.Dimensions.Select(length => (double)length).Reverse()]);
        return NumericArray.Dense(rows, columns, Values(set));
    }

    // A matrix of zeros has only its column starts.
    private NumericArray Sparse(IH5Group group)
    {
        double[] Part(string name) => group.LinkExists(name) ? Values(group.Dataset(name)) : [];
        double rows = group.Attribute("MATLAB_sparse").Read<ulong[]>().Single();
        double[] starts = Part("jc");
        return Triplets.Compressed(rows, starts.Length - 1, byRows: false, starts, Part("ir"), Part("data"));
    }

    private double[] Values(IH5Dataset set)
    {
        double count = set.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);
        ArrayLimits.RequireValues(count);
        ArrayLimits.RequireBytes(count * set.Type.Size);

        // HDF5 fills in the chunks that a file lacks, so a damaged size would pass for a huge array of zeros.
        if (count * set.Type.Size > BestCompression * bytes.Length)
        {
            throw ArrayFaults.Damaged($"it is far too short for the {Numbers.Count(count)} values that it claims");
        }

        bool signed = set.Type.Class == H5DataTypeClass.FixedPoint && set.Type.FixedPoint.IsSigned;
        return (set.Type.Class, set.Type.Size) switch
        {
            (H5DataTypeClass.Compound, _) => throw ArrayFaults.Complex(),
            (H5DataTypeClass.FloatingPoint, 8) => set.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(set),
            (H5DataTypeClass.FixedPoint, 1) => signed ? Widen<sbyte>(set) : Widen<byte>(set),
            (H5DataTypeClass.FixedPoint, 2) => signed ? Widen<short>(set) : Widen<ushort>(set),
            (H5DataTypeClass.FixedPoint, 4) => signed ? Widen<int>(set) : Widen<uint>(set),
            (H5DataTypeClass.FixedPoint, 8) => signed ? Widen<long>(set) : Widen<ulong>(set),
            _ => throw ArrayFaults.NotNumbers("an unknown type"),
        };
    }

    private static double[] Widen<T>(IH5Dataset set)
        where T : System.Numerics.INumberBase<T> => Array.ConvertAll(set.Read<T[]>(), double.CreateTruncating);
}
