using Ahb.Solvers;
using Ahb.Solvers.Tests;

namespace Ahb.Benchmarks;

/// <summary>The workloads whose operator is a stored matrix.</summary>
internal static class MatrixWorkloads
{
    private const int Nodes = 1000;

    private static readonly ScanGeometry Geometry = new();
    private static readonly StepRule TomographyStep = StepRule.Adaptive(0.094, 100);

    public static Workload Scan(int sweeps, bool warmStart) =>
        new(Tomography.Create(Geometry), steps: 20, TomographyStep, Regularizer.TotalVariation(1, sweeps, warmStart));

    public static Workload Sparse() =>
        new(new Problem(ProjectorAsRows()) { Truth = Tomography.SheppLogan(Geometry.Size) }, steps: 50, TomographyStep);

    public static Workload Dense()
    {
        LinearOperator matrix = IntegralAsMatrix();
        var problem = new Problem(matrix) { Truth = Fredholm.Truth(Nodes) };
        return new Workload(problem, steps: 500, StepRule.Constant(1e-3 * matrix.Norm * matrix.Norm));
    }

    /// <summary>The paper's projector as a user would give it: compressed rows, with no image shape.</summary>
    public static LinearOperator ProjectorAsRows()
    {
        var tracer = new RayTracer(new Scanner(Geometry));
        List<int> starts = [0], columns = [];
        List<double> values = [];
        for (int row = 0; row < tracer.Count; row++)
        {
            tracer.Read(row, out ReadOnlySpan<int> pixels, out ReadOnlySpan<double> lengths);
            columns.AddRange(pixels);
            values.AddRange(lengths);
            starts.Add(columns.Count);
        }

        int unknowns = Geometry.Size * Geometry.Size;
        return LinearOperator.FromSparseRows(tracer.Count, unknowns, [.. starts], [.. columns], [.. values]);
    }

    /// <summary>The integral equation as a dense matrix.</summary>
    public static LinearOperator IntegralAsMatrix()
    {
        var integral = (LinearOperator)Fredholm.Create(Nodes).Operator;
        var entries = new double[Nodes * Nodes];
        for (int column = 0; column < Nodes; column++)
        {
            var unit = new double[Nodes];
            unit[column] = 1;
            integral.Apply(unit, entries.AsSpan(column * Nodes, Nodes));
        }

        return LinearOperator.FromColumnMajor(Nodes, Nodes, entries);
    }
}
