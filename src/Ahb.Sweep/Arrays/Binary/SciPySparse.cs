namespace Ahb.Sweep;

/// <summary>The five layouts that scipy.sparse.save_npz writes.</summary>
internal sealed class SciPySparse(Func<string, NpyFile> member, bool hasCoords)
{
    public NumericArray Read()
    {
        var (rows, columns) = ArrayLimits.Sides(Shape(0), Shape(1));
        var data = member("data");
        var array = member("format").Word switch
        {
            "csr" => Triplets.Compressed(rows, columns, byRows: true, Part("indptr"), Part("indices"), data.ToRowMajor()),
            "csc" => Triplets.Compressed(rows, columns, byRows: false, Part("indptr"), Part("indices"), data.ToRowMajor()),
            "coo" => Coordinates(rows, columns, data.ToRowMajor()),
            "dia" => Diagonals(rows, columns, data),
            "bsr" => Blocks(rows, columns, data),
            var other =>
                throw new BadInputException($"The sparse format {ArrayFaults.Quote(other)} is unknown. Save the matrix as CSR."),
        };

        // Repeated entries add up, and true + true is true.
        return data.IsBoolean ? AsOnes(array) : array;
    }

    private static NumericArray AsOnes(NumericArray array) => array.Sparse is { } sparse
        ? NumericArray.Of(array.Rows, array.Columns, sparse with { Values = Array.ConvertAll(sparse.Values, _ => 1.0) })
        : NumericArray.Dense(array.Rows, array.Columns, Array.ConvertAll(array.ToColumnMajor(), value => value == 0 ? 0 : 1.0));

    private static BadInputException Misfit() => ArrayFaults.Damaged("the parts of its sparse matrix do not fit together");

    private double[] Part(string name) => member(name).ToRowMajor();

    private double Shape(int axis) =>
        Part("shape") is { Length: 2 } shape
            ? shape[axis]
            : throw new BadInputException("The sparse array is not 2-D. Reshape it.");

    private NumericArray Coordinates(int rows, int columns, double[] values)
    {
        double[] places = hasCoords ? Part("coords") : [.. Part("row"), .. Part("col")];
        var entries = places.Length == 2L * values.Length ? new Triplets(rows, columns, values.Length) : throw Misfit();
        for (int at = 0; at < values.Length; at++)
        {
            entries.Add(places[at], places[values.Length + at], values[at]);
        }

        return entries.ToArray();
    }

    // Row k of the data is the diagonal at offset k, indexed by column and padded outside the matrix.
    private NumericArray Diagonals(int rows, int columns, NpyFile data)
    {
        var (offsets, values) = (Part("offsets"), data.ToRowMajor());
        var entries = data.Shape is [var count, _] && count == offsets.Length
            ? new Triplets(rows, columns, values.Length)
            : throw Misfit();
        for (int at = 0; at < values.Length; at++)
        {
            var (diagonal, column) = Math.DivRem(at, (int)data.Shape[1]);
            double row = column - offsets[diagonal];
            if (row >= 0 && row < rows && column < columns)
            {
                entries.Add(row, column, values[at]);
            }
        }

        return entries.ToArray();
    }

    private NumericArray Blocks(int rows, int columns, NpyFile data)
    {
        var (indices, values) = (Part("indices"), data.ToRowMajor());
        var (height, width) = data.Shape is [_, var tall, var wide] ? ArrayLimits.DenseShape([tall, wide]) : throw Misfit();
        var entries = new Triplets(rows, columns, values.Length);
        foreach (var (line, block) in Triplets.Walk(Part("indptr"), rows / height, Math.Min(indices.Length, (int)data.Shape[0])))
        {
            for (int at = 0; at < height * width; at++)
            {
                double value = values[(block * height * width) + at];
                entries.Add((line * height) + (at / width), (indices[block] * width) + (at % width), value);
            }
        }

        return entries.ToArray();
    }
}
