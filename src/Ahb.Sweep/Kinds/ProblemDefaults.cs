namespace Ahb.Sweep;

/// <summary>What a study gets when it leaves a setting out: the paper's choice, where the paper has one.</summary>
internal sealed record ProblemDefaults
{
    public double Eta { get; init; }

    public double Tau { get; init; } = 1.05;

    public int MaxIterations { get; init; } = 100_000;

    public string Regularizer { get; init; } = QuadraticKind.Named;

    public double Kappa { get; init; } = 1;

    public int Sweeps { get; init; } = 70;

    public string Step { get; init; } = "constant";

    public double Mu0Fraction { get; init; } = 0.99;

    public double Mu1 { get; init; } = 100;
}
