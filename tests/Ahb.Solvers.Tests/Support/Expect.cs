namespace Ahb.Solvers.Tests;

internal static class Expect
{
    public static void Close(double expected, double? actual, double relative) =>
        Assert.Equal(expected, Assert.NotNull(actual), relative * Math.Abs(expected));

    public static void Close(double[] expected, double[] actual, double relative)
    {
        var space = Space.Euclidean(expected.Length);
        Assert.InRange(space.Distance(expected, actual), 0, relative * space.Norm(expected));
    }

    public static void Refused(string words, Func<object> action) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(action).Message, StringComparison.Ordinal);

    public static void Ends(RunStatus status, Run run)
    {
        Assert.Equal(status, run.Status);
        Assert.Equal(status is RunStatus.Diverged or RunStatus.Stalled, run.Message is not null);
        NoNaN(run);
    }

    public static void NoNaN(Run run)
    {
        double?[] numbers =
        [
            run.Seconds, run.Residual, run.SmallestResidual, run.Error, run.RelativeError, run.BestError,
            .. run.Solution,
            .. run.History.SelectMany(point => new[] { point.Residual, point.Error, point.Alpha, point.Beta }),
        ];
        Assert.DoesNotContain(double.NaN, numbers);
    }
}
