namespace Ahb.Sweep;

/// <summary>Tells from a run that was cut short how long all of it would take.</summary>
internal static class RunEnd
{
    // The residual's decline is taken over the last three quarters of the steps, of which there must be a few.
    private const int FewestStepsToFit = 4;
    private const double ShareBeforeFit = 0.25;

    // The decline can steepen or level off, and the more so the further the goal is. These are powers of that distance.
    private const double LowPower = 0.5;
    private const double HighPower = 1.5;
    private const double LeastRoom = 1.5;

    // A plateau makes the goal look far, and can end at any step.
    private const double MostSureFactor = 4;

    /// <param name="settings">The job's own, with its own limits.</param>
    /// <param name="cut">Its start, with a history.</param>
    /// <param name="knowsDelta">False if the run lacked the estimated δ, so that it may have gone past its end.</param>
    public static TimeRange Of(Settings settings, JobResult cut, bool knowsDelta)
    {
        var limits = RunLimits.Of(settings);
        if (cut.IsBrokenOff)
        {
            return new TimeRange(cut.Seconds, double.PositiveInfinity).AtMost(limits.Seconds);
        }

        double steps = Math.Max(cut.Iterations, 1), step = cut.Seconds / steps;
        var (fewest, most) = settings.RunsToLimit ? (limits.Iterations, limits.Iterations)
            : !knowsDelta ? (1, limits.Iterations)
            : StepsToGoal(settings, cut, steps, limits.Iterations);
        return new TimeRange(step * fewest, step * most).AtMost(limits.Seconds);
    }

    private static (double Fewest, double Most) StepsToGoal(Settings settings, JobResult cut, double steps, int limit)
    {
        // What is left above the noise falls about like a power of the step's number. A goal below the noise may never come.
        double told = (cut.Estimate?.Delta ?? cut.Delta) * settings.Number(Keys.DeltaFactor);
        double goal = told * settings.Number(Keys.Tau), noise = cut.Estimate?.Delta ?? cut.Delta;
        bool isReachable = goal > noise;
        double LogAbove(double residual) => Math.Log((residual * residual) - (isReachable ? noise * noise : 0));
        var history = cut.ReadHistory()!;
        var early = history.Iteration.Zip(history.Residual).Where(point => point.First <= ShareBeforeFit * steps).ToList();
        if (steps < FewestStepsToFit || early is not [.., { First: > 0 and var from }])
        {
            return (steps, limit);
        }

        double now = LogAbove(cut.SmallestResidual);
        double slope = (LogAbove(early.Min(point => point.Second)) - now) / Math.Log(steps / from);
        double further = slope > 0 ? Math.Clamp(Math.Exp((now - LogAbove(goal)) / slope), 1, 1e100) : double.NaN;
        if (double.IsNaN(further))
        {
            return (steps, limit);
        }

        double low = Math.Min(steps * Math.Min(Math.Pow(further, LowPower), MostSureFactor), limit);
        return (low, isReachable ? Math.Min(LeastRoom * steps * Math.Pow(further, HighPower), limit) : limit);
    }
}
