namespace Ahb.Solvers;

/// <summary>The view at an angle that was not measured, from two that were: between them, or a little beyond.</summary>
internal readonly record struct ViewBlend(int First, int Second, double Share)
{
    public static ViewBlend Of(int view) => new(view, view, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double[][] views, int ray) => views[First][ray] + Share * (views[Second][ray] - views[First][ray]);
}
