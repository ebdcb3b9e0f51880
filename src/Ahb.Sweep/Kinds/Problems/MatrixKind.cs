using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class MatrixKind : ProblemKind
{
    private const string ByColumns = "columns";
    private const string ByRows = "rows";

    // A sparse operator holds its entries twice, and needs them once more while it is built.
    private const double SparseCopies = 3;

    public override string Name => "matrix";

    public override string Help => "A dense or sparse matrix from a file";

    public override IReadOnlyList<KeySpec> OwnKeys { get; } =
    [
        new(Keys.File, new InputRule { KeepsRow = true }, "The matrix") { IsRequired = true },
        new(Keys.Shape, new ShapeRule(), "The unknown image's size") { DefaultInWords = "the truth's" },
        new(Keys.Order, new ChoiceRule(ByColumns, ByRows), "How the matrix stacks an image's pixels") { Default = ByColumns },
        ReduceKey.Spec,
    ];

    /// <summary>An image as the truth or the first iterate gives the shape, and otherwise the unknown is a signal.</summary>
    public override Settings Complete(Settings settings)
    {
        int unknowns = settings.Find(Keys.File)!.Input.Columns;
        var image = new[] { Keys.Truth, Keys.Initial }.Select(key => settings.Find(key)?.Input)
            .FirstOrDefault(input => input is not null && input.Columns > 1 && (long)input.Rows * input.Columns == unknowns);
        return settings.WithDefault(Keys.Shape, ShapeRule.Format(image?.Rows ?? unknowns, image?.Columns ?? 1));
    }

    public override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        var matrix = inputs.Of(settings, Keys.File)!;
        MatrixChecks.RequireRightWayRound(settings, matrix);
        var (rows, columns) = ShapeOf(Complete(settings));
        if ((long)rows * columns != matrix.Columns)
        {
            throw new BadSettingException(Keys.Shape, $"shape is {rows} x {columns}, which is {(long)rows * columns} pixels, "
                + $"but the matrix is {matrix.Shape}. Give a shape with one pixel for each of its columns.");
        }

        if (matrix.Sparse?.Values.Length == 0)
        {
            throw new BadSettingException(Keys.File, $"The {matrix.Shape} matrix is all zeros. Check the file.");
        }

        RequireTruthOrData(settings);
        MatrixChecks.RequireWorkableScale(settings, inputs, matrix);
    }

    public override (string Key, string Message)? Doubt(Settings settings, GivenKeys given) =>
        !given.Axes.ContainsKey(Keys.Order) && MatrixChecks.DoubtAboutOrder(settings) is { } doubt ? (Keys.File, doubt) : null;

    public override bool HasNegativeEntries(Settings settings, Inputs inputs) =>
        inputs.Of(settings, Keys.File) is { } matrix && (matrix.Sparse?.Values ?? matrix.ToColumnMajor()).Any(entry => entry < 0);

    public override bool IsStoredMatrix(Settings settings, Inputs inputs) => true;

    public override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        var matrix = inputs.Of(settings, Keys.File)!;
        var (rows, columns) = ShapeOf(settings);
        return new(rows, columns, matrix.Rows, matrix.Bytes * (matrix.Sparse is null ? 1 : SparseCopies), Keys.File)
        {
            Description = $"the {matrix.Shape} matrix",
        };
    }

    public override double WorkPerIteration(Settings settings) =>
        (double)settings.Find(Keys.File)!.Input.Rows * settings.Find(Keys.File)!.Input.Columns;

    public override Problem Build(Settings settings, Inputs inputs)
    {
        var matrix = inputs.Of(settings, Keys.File)!;
        var (rows, columns) = ShapeOf(settings);
        var domain = Space.Euclidean(matrix.Columns).AsImage(rows, columns);

        // The solvers stack pixels by columns, so a matrix for pixels by rows has its columns moved.
        Func<int, int>? move = settings.Text(Keys.Order) == ByRows ? pixel => (pixel % columns * rows) + (pixel / columns) : null;
        if (matrix.Sparse is { } sparse)
        {
            int[] indices = move is null ? sparse.Columns : [.. sparse.Columns.Select(move)];
            return new(LinearOperator.FromSparseRows(matrix.Rows, matrix.Columns, sparse.Starts, indices, sparse.Values, domain));
        }

        double[] values = move is null ? matrix.ToColumnMajor() : Moved(matrix, move);
        return new(LinearOperator.FromColumnMajor(matrix.Rows, matrix.Columns, values, domain));
    }

    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs)
    {
        var (rows, columns) = ShapeOf(settings);
        return settings.Text(Keys.Order) == ByColumns ? array.ToColumnMajor()
            : Keys.IsLaidOutAsData(key) ? array.ToRowMajor()
            : array.Columns == 1 ? NumericArray.ByColumns(rows, columns, array.ToColumnMajor())
            : array.ToColumnMajor();
    }

    private static (int Rows, int Columns) ShapeOf(Settings settings) => ShapeRule.Parse(settings.Text(Keys.Shape));

    private static double[] Moved(NumericArray matrix, Func<int, int> move)
    {
        var moved = new double[matrix.Length];
        for (int column = 0; column < matrix.Columns; column++)
        {
            matrix.ToColumnMajor().AsSpan(column * matrix.Rows, matrix.Rows).CopyTo(moved.AsSpan(move(column) * matrix.Rows));
        }

        return moved;
    }
}
