namespace Ahb.Sweep;

/// <summary>The kinds that need no plugin. A method's place here also chooses its colour, so new ones go last.</summary>
internal static class BuiltInKinds
{
    public static IReadOnlyList<Kind> All { get; } =
    [
        new FredholmKind(),
        new TomographyKind(),
        new EllipticKind(),
        new MatrixKind(),
        new ShawKind(),
        new PhillipsKind(),
        new BaartKind(),
        new FoxgoodKind(),
        new GravityKind(),
        new HeatKind(),
        new Deriv2Kind(),
        new WingKind(),
        new BlurKind(),

        new QuadraticKind(),
        new NonnegativeKind(),
        new BoxKind(),
        new L1Kind(),
        new TotalVariationKind(),

        new AhbKind(),
        new AhbJointKind(),
        new LandweberKind(),
        new NesterovKind(),
        new NuKind(),
        new CglsKind(),
        new HeavyBallKind(),
        new SirtKind(),
        new NewtonCgKind(),
    ];
}
