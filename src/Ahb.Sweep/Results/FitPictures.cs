using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Measured data and a run's last residual F(x) − yᵟ, no larger than a page can show them.</summary>
public sealed partial class FitPictures
{
    private const int LongestSide = 256;
    private const int LongestSignal = 2000;

    /// <summary>Null if the run ended where F can't be evaluated.</summary>
    internal static FitPictures? Of(PreparedProblem prepared, Run run)
    {
        var (forward, residual) = (prepared.Problem.Operator.CreateLinearization(), new double[prepared.Data.Length]);
        using var workspace = forward as IDisposable;
        if (run.Status is RunStatus.Diverged or RunStatus.Timeout || !forward.TryEvaluate(run.Solution, residual))
        {
            return null;
        }

        VectorKernels.AddScaled(residual, -1, prepared.Data, residual);
        var data = prepared.AsPicture(prepared.Data);
        var fit = new FitPictures
        {
            RowStride = StrideFor(data.Rows, data.Columns == 1 ? LongestSignal : LongestSide),
            ColumnStride = StrideFor(data.Columns, LongestSide),
        };
        (fit.Data, fit.Residual) = (fit.Thinned(data), fit.Thinned(prepared.AsPicture(residual)));
        return fit;
    }

    private static int StrideFor(int length, int most) => ((length - 1) / most) + 1;

    // Averaging would hide how large the noise is.
    private Picture Thinned(Picture picture)
    {
        var (rows, columns) = (StrideFor(picture.Rows, RowStride), StrideFor(picture.Columns, ColumnStride));
        return Picture.Of(
            [.. Enumerable.Range(0, rows * columns)
                .Select(at => picture.Values[(at / rows * ColumnStride * picture.Rows) + (at % rows * RowStride)])],
            rows);
    }
}
