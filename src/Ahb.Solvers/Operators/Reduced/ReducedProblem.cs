namespace Ahb.Solvers;

/// <summary>
/// A linear problem in orthonormal bases in which its matrix is bidiagonal. The first coordinates are those of the bidiagonal
/// matrix. Two more stand for all the other directions of the longer side, which no iteration changes: they keep the norms
/// of the residual, the error and the truth. Any number of threads may use it.
/// </summary>
internal sealed class ReducedProblem
{
    private readonly int _size;
    private readonly int[] _keptRows;
    private readonly double[] _rootsOfWeights;
    private readonly Reflections _dataBasis;
    private readonly Reflections _solutionBasis;

    // All coordinates of the first iterate.
    private readonly double[] _start;
    private DataPair? _latest;

    /// <param name="problem">Has the truth, the first iterate and the weights of the range. Its domain is Euclidean.</param>
    /// <param name="matrix">Its operator between Euclidean spaces.</param>
    /// <param name="onStep">Gets the share of the work that is done. It may throw to end the reduction.</param>
    public ReducedProblem(Problem problem, LinearOperator matrix, Action<double>? onStep = null)
    {
        var (range, unknowns) = (problem.Operator.Range, matrix.Domain.Dimension);
        _keptRows = [.. Enumerable.Range(0, range.Dimension).Where(row => range.Weights[row] > 0)];
        _rootsOfWeights = Array.ConvertAll(_keptRows, row => Math.Sqrt(range.Weights[row]));
        _size = Math.Min(_keptRows.Length, unknowns);

        bool isTall = _keptRows.Length >= unknowns;
        var form = (isTall ? ByColumns(matrix) : ByRows(matrix)).Run(onStep);
        (_dataBasis, _solutionBasis) = isTall ? (form.Q, form.P) : (form.P, form.Q);

        double[]? truth = problem.Truth is null ? null : Coordinates(problem.Truth);
        _start = Coordinates(problem.Initial ?? new double[unknowns]);
        Problem = new(new BidiagonalOperator(Space.Euclidean(_size + 2), form.Diagonal, form.Beside, isUpper: isTall))
        {
            Truth = truth is null ? null : Shortened(truth),
            Initial = problem.Initial is null ? null : ShortenedBeside(_start, truth),
        };
    }

    public Problem Problem { get; }

    /// <summary>The memory that reducing a matrix takes, most of which is kept.</summary>
    public static double Bytes(double rows, double columns) =>
        sizeof(double) * Bidiagonalization.Values(Math.Max(rows, columns), Math.Min(rows, columns));

    /// <summary>Whether the arrays that the reduction needs can exist.</summary>
    public static bool IsPossible(double rows, double columns) =>
        Bidiagonalization.LongestArray(Math.Max(rows, columns), Math.Min(rows, columns)) <= Array.MaxLength;

    /// <summary>The reduced form of data. It keeps both arrays, so nobody may change them.</summary>
    public double[] Reduce(double[] data)
    {
        // A sweep gives the same data to many methods in a row, and this costs as much as hundreds of iterations.
        if (_latest is { } latest && latest.Given.AsSpan().SequenceEqual(data))
        {
            return latest.Reduced;
        }

        var coordinates = new double[_keptRows.Length];
        Weigh(data, coordinates);
        _dataBasis.ToCoordinates(coordinates);
        return (_latest = new(data, Shortened(coordinates))).Reduced;
    }

    /// <summary>An iterate in the user's basis. Infinity stands in for a NaN.</summary>
    public double[] Restore(double[] iterate)
    {
        double[] solution = [.. iterate.AsSpan(0, _size), .. _start.AsSpan(_size)];
        _solutionBasis.FromCoordinates(solution);
        return Array.ConvertAll(solution, value => double.IsNaN(value) ? double.PositiveInfinity : value);
    }

    private static double Norm(ReadOnlySpan<double> x) => x.IsEmpty ? 0 : Space.Euclidean(x.Length).Norm(x);

    private static void ProductWithAxis(LinearOperator matrix, bool isAdjoint, int axis, Span<double> result)
    {
        var unit = new double[(isAdjoint ? matrix.Range : matrix.Domain).Dimension];
        unit[axis] = 1;
        if (isAdjoint)
        {
            matrix.ApplyAdjoint(unit, result);
        }
        else
        {
            matrix.Apply(unit, result);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<double> data, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = _rootsOfWeights[i] * data[_keptRows[i]];
        }
    }

    /// <summary>The matrix with its rows weighted.</summary>
    private Bidiagonalization ByColumns(LinearOperator matrix)
    {
        var (tall, column) = (new Bidiagonalization(_keptRows.Length, _size), new double[matrix.Range.Dimension]);
        for (int j = 0; j < _size; j++)
        {
            if (matrix is DenseOperator dense)
            {
                dense.CopyColumn(j, column);
            }
            else
            {
                ProductWithAxis(matrix, isAdjoint: false, j, column);
            }

            Weigh(column, tall.Column(j));
        }

        return tall;
    }

    /// <summary>The transpose of that.</summary>
    private Bidiagonalization ByRows(LinearOperator matrix)
    {
        var (tall, row) = (new Bidiagonalization(matrix.Domain.Dimension, _size), new double[matrix.Domain.Dimension]);
        for (int i = 0; i < _size; i++)
        {
            if (matrix is DenseOperator dense)
            {
                dense.Row(_keptRows[i]).CopyTo(row);
            }
            else
            {
                ProductWithAxis(matrix, isAdjoint: true, _keptRows[i], row);
            }

            VectorKernels.AddScaled(tall.Column(i), _rootsOfWeights[i], row, tall.Column(i));
        }

        return tall;
    }

    private double[] Coordinates(double[] solution)
    {
        double[] coordinates = [.. solution];
        _solutionBasis.ToCoordinates(coordinates);
        return coordinates;
    }

    private double[] Shortened(double[] coordinates) => [.. coordinates.AsSpan(0, _size), Norm(coordinates.AsSpan(_size)), 0];

    /// <summary>Splits the rest of a vector into its parts along and across the truth's, which keeps their distance.</summary>
    private double[] ShortenedBeside(double[] coordinates, double[]? truth)
    {
        double[] direction = truth?[_size..] ?? [], rest = coordinates[_size..];
        if (Norm(direction) is not (> 0 and var length))
        {
            return Shortened(coordinates);
        }

        VectorKernels.Divide(direction, length);
        double along = Reflections.Dot(direction, rest);
        VectorKernels.AddScaled(rest, -along, direction, rest);
        return [.. coordinates.AsSpan(0, _size), along, Norm(rest)];
    }

    private sealed record DataPair(double[] Given, double[] Reduced);
}
