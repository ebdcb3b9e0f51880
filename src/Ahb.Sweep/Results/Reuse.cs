namespace Ahb.Sweep;

/// <summary>A job that is served by the result of another, which had other limits.</summary>
public sealed partial class Reuse
{
    public JobId Job
    {
        get => new(JobHigh, JobLow);
        init => (JobHigh, JobLow) = value;
    }

    public JobId Source
    {
        get => new(SourceHigh, SourceLow);
        init => (SourceHigh, SourceLow) = value;
    }
}
