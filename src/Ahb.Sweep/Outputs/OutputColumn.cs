using System.Buffers.Binary;
using Ahb.Solvers;
using Google.Protobuf;

namespace Ahb.Sweep;

/// <summary>
/// A number that a job measures, and that is stored and shown as a column with no other code knowing of it. The fields of
/// <see cref="JobResult"/> are for what the statistics read.
/// </summary>
public abstract class OutputColumn
{
    private const int EntryBytes = 1 + sizeof(double);

    /// <summary>In the order of their columns.</summary>
    public static IReadOnlyList<OutputColumn> All { get; } =
    [
        CenterUsedColumn.Instance,
        StepsAtMu1Column.Instance,
    ];

    public abstract string Name { get; }

    /// <summary>Whether it is a count.</summary>
    public virtual bool IsWhole => false;

    /// <summary>Whether the summary has its median over the draws, as NAME_median.</summary>
    public virtual bool HasMedian => false;

    /// <summary>Stores hold it, so it never changes and is never used again.</summary>
    internal abstract byte Id { get; }

    /// <summary>Whether a study's tables have the column.</summary>
    public virtual bool IsShownIn(Study study) => true;

    /// <summary>Its value where a result has none, since it was stored for a study that did not ask for it.</summary>
    public virtual double? FromSettings(Settings settings) => null;

    /// <summary>Null if the job did not measure it.</summary>
    public double? Read(JobResult result)
    {
        for (var entries = result.Outputs.Span; entries.Length >= EntryBytes; entries = entries[EntryBytes..])
        {
            if (entries[0] == Id)
            {
                return BinaryPrimitives.ReadDoubleLittleEndian(entries[1..]);
            }
        }

        return null;
    }

    internal static ByteString MeasureAll(FinishedJob job)
    {
        Span<byte> entries = stackalloc byte[All.Count * EntryBytes];
        int length = 0;
        foreach (var column in All)
        {
            if (column.Measure(job) is { } value)
            {
                entries[length] = column.Id;
                BinaryPrimitives.WriteDoubleLittleEndian(entries[(length + 1)..], value);
                length += EntryBytes;
            }
        }

        return length == 0 ? ByteString.Empty : ByteString.CopyFrom(entries[..length]);
    }

    /// <summary>Null where it does not apply.</summary>
    internal abstract double? Measure(FinishedJob job);
}

/// <summary>All that a column can measure.</summary>
internal sealed record FinishedJob(Settings Settings, PreparedProblem Problem, double[] Data, StepRule? Step, Run Run);
