namespace Ahb.Solvers.Tests;

public class GoldenImageTests
{
    private const double Tau = 1.05;

    public static TheoryData<string, string> Methods =>
        [("landweber", ""), ("nesterov", ""), ("ahb", "0.99"), ("ahb", "inf"), ("ahb-joint", "inf")];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Tomography_matches_the_reference(string name, string beta)
    {
        double[] angles = ScanGeometry.EqualAngles(ScanKind.FanCurved, 12);
        Problem problem = Tomography.Create(new ScanGeometry { Size = 32, Angles = angles, Rays = 47 });
        var golden = new Golden("tomography", problem, Options(kappa: 1, sweeps: 70))
        {
            NoiseUnit = problem.Operator.Range.Norm(problem.ExactData()),
        };

        golden.AssertRuns(Named(name, beta, 0.99 * StepRule.MaxFactor(0.5, 0, Tau), 100), name, beta);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_elliptic_problem_matches_the_reference(string name, string beta)
    {
        var golden = new Golden("elliptic", Elliptic.Create(32), Options(kappa: 10, sweeps: 200))
        {
            StepTolerance = 1e-6,
        };
        Method method = Named(name, beta, 0.98 * StepRule.MaxFactor(0.05, 0.01, Tau), 80);

        golden.AssertRuns(method, name, beta, endIsStable: name != "ahb-joint");
    }

    private static SolveOptions Options(double kappa, int sweeps) =>
        new() { Regularizer = Regularizer.TotalVariation(kappa, sweeps), Stop = new() { Tau = Tau } };

    private static Method Named(string name, string beta, double mu0, double mu1) => name switch
    {
        "landweber" => Method.Landweber(StepRule.Adaptive(mu0, mu1)),
        "nesterov" => Method.Nesterov(StepRule.Adaptive(mu0, mu1)),
        "ahb" => Method.Ahb(StepRule.Adaptive(mu0, mu1), beta == "inf" ? double.PositiveInfinity : 0.99),
        _ => Method.AhbJoint(),
    };
}
