namespace Ahb.Sweep;

/// <summary>A problem's dimensions, as doubles because a mistyped size can pass every integer type.</summary>
/// <param name="Rows">The rows of the solution.</param>
/// <param name="Columns">The columns of the solution; 1 for a signal.</param>
/// <param name="DataLength">The number of data values.</param>
/// <param name="OperatorBytes">The memory that building and keeping the operator takes.</param>
/// <param name="SizeKey">The setting to lower when that is too much.</param>
internal sealed record ProblemSize(double Rows, double Columns, double DataLength, double OperatorBytes, string SizeKey)
{
    // Nesterov with TV takes 15, and a kept solution is copied three times on its way to the store.
    private const int VectorsPerRun = 18;

    /// <summary>What a message calls the problem.</summary>
    public string Description { get; init; } = "the problem";

    /// <summary>The memory that each run needs to apply the operator.</summary>
    public double WorkspaceBytes { get; init; }

    public double Unknowns => Rows * Columns;

    public double BytesPerRun => (VectorsPerRun * sizeof(double) * Math.Max(Unknowns, DataLength)) + WorkspaceBytes;
}
