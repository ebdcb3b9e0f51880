namespace Ahb.Sweep;

/// <summary>The values of <see cref="Keys.Delta"/>.</summary>
internal static class DeltaSource
{
    public const string Given = "given";
    public const string Estimated = "estimated";
}
