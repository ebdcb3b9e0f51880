namespace Ahb.Figures;

/// <summary>A part of a figure that takes its whole width. Lengths are points.</summary>
internal interface IBlock
{
    /// <summary>The room that it needs left of its plot. All blocks get the largest, so that their frames line up.</summary>
    double LeftMargin => 0;

    double Height(double left);

    void Draw(SkiaContext context, double top, double left);
}

/// <summary>A figure: blocks above each other, so that none can cover another.</summary>
internal sealed record Sheet(IReadOnlyList<IBlock> Blocks)
{
    /// <summary>85 mm, the column of most journals.</summary>
    public const double Width = 241;

    public double Height => Math.Ceiling(Blocks.Sum(block => block.Height(Left)));

    private double Left { get; } = Blocks.Max(block => block.LeftMargin);

    public void Draw(SkiaContext context)
    {
        double top = 0;
        foreach (var block in Blocks)
        {
            block.Draw(context, top, Left);
            top += block.Height(Left);
        }
    }
}
