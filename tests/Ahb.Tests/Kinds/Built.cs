using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>What a kind builds from a study, so that a test can use it directly.</summary>
internal static class Built
{
    public static Settings Settings(string problem, string method = "kind = 'ahb'") =>
        Read.Study($"noise.relative = 0.01\nproblem = {{ {problem} }}\nmethod = {{ {method} }}").SettingsAt(0);

    public static Problem Problem(string keys) => Problem(Settings(keys));

    public static Problem Problem(Settings settings) =>
        new PreparedProblem(Catalog.BuiltIn.ProblemOf(settings), settings, new Inputs()).Problem;

    /// <summary>With the defaults that it has on the paper's integral equation, for τ = 1.01.</summary>
    public static Method Method(string kind, string keys = "")
    {
        var settings = Settings("kind = 'fredholm'", $"kind = '{kind}'{(keys == "" ? "" : ", ")}{keys}");
        return Catalog.BuiltIn.MethodOf(settings).Build(settings, new Inputs(), StepKeys.RuleOf(settings));
    }

    /// <summary>The one job of a study whose files lie beside the golden ones.</summary>
    public static JobResult GoldenRun(string study)
    {
        var loaded = StudyReader.Parse(study, Path.Combine(Sandbox.Repository, "tests/golden/s.toml"), Catalog.BuiltIn);
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        return runner.Run(Assert.Single(loaded.Study.Jobs), default);
    }

    public static JobResult GoldenTomography(string regularizer, string method) => GoldenRun($$"""
        problem = { kind = "tomography", size = 32, views = 12, rays = 47 }
        regularizer.kind = "{{regularizer}}"
        noise = { relative = 0.02, direction = "tomography.noise.txt" }
        method = { {{method}} }
        """);

    /// <summary>A converged run with these figures, to a relative tolerance.</summary>
    public static void Gave(this JobResult run, int iterations, double residual, double error, double tolerance = 1e-6)
    {
        Assert.Equal((JobStatus.Converged, "", iterations), (run.Status, run.Message, run.Iterations));
        Assert.Equal(residual, run.Residual, tolerance * residual);
        Assert.Equal(error, run.Error!.Value, tolerance * error);
    }

    public static double[] NoisyData(this Problem problem, double delta) => Noise.Add(
        problem.Operator.Range,
        problem.ExactData(),
        Noise.Direction(NoiseModel.Gaussian, problem.Operator.Range.Dimension, seed: 1, repetition: 0),
        delta);

    public static Run Solve(this Problem problem, double delta, Method method, SolveOptions? options = null) =>
        Solver.Solve(problem, problem.NoisyData(delta), delta, method, options, TestContext.Current.CancellationToken);

    public static double[] Column(this LinearOperator forward, int column)
    {
        double[] impulse = new double[forward.Domain.Dimension], image = new double[forward.Range.Dimension];
        impulse[column] = 1;
        forward.Apply(impulse, image);
        return image;
    }
}
