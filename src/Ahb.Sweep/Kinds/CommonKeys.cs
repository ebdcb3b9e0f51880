namespace Ahb.Sweep;

/// <summary>The keys that belong to no one kind.</summary>
internal static class CommonKeys
{
    private static readonly ChoiceRule Keep = new("first", "all", "none") { IsAxis = false };

    public static KeySpec Name { get; } = new("name", new NameRule { IsAxis = false }, "Names the study and its output folder");

    public static KeySpec Repetitions { get; } =
        new("repetitions", NumberRule.Whole(1) with { IsAxis = false }, "The number of noise draws") { Default = 1 };

    public static KeySpec Seed { get; } =
        new(Keys.Seed, NumberRule.Whole(0, (1L << 53) - 1), "Chooses the draws") { Default = 1 };

    public static KeySpec Together { get; } =
        new(Keys.Together, new GroupsRule(), "Lists of one length that advance together instead of being crossed");

    public static KeySpec Eta { get; } = new(Keys.Eta, NumberRule.BelowOne, "The measure of nonlinearity")
    {
        DefaultByProblem = problem => problem.Eta,
    };

    public static KeySpec Truth { get; } = new(Keys.Truth, new InputRule(), "The exact solution, in place of the problem's own");

    public static KeySpec Initial { get; } = new(Keys.Initial, new InputRule(), "The first iterate") { DefaultInWords = "0" };

    public static KeySpec Data { get; } =
        new(Keys.Data, new InputRule { AllowsMissing = true }, "Measured data") { IsRequired = true };

    /// <summary>The keys that say how the measured values become data.</summary>
    public static IReadOnlyList<KeySpec> Corrections { get; } =
    [
        new(Keys.Flat, new FieldRule(), "The counts without an object; the data are then -log((y - dark)/(flat - dark))"),
        new(Keys.Dark, new FieldRule(), "The counts without a beam, which are subtracted") { Implied = 0 },
        new(Keys.Missing, new ChoiceRule(MissingValues.Refuse, MissingValues.Ignore), "What becomes of data that are not finite")
        {
            Implied = MissingValues.Refuse,
        },
    ];

    public static KeySpec Weights { get; } =
        new(Keys.Weights, new InputRule(), "Each value's weight in the data's norm, or each ray's; 0 leaves it out")
        {
            DefaultInWords = "1",
        };

    public static KeySpec AbsoluteNoise { get; } = new(Keys.AbsoluteNoise, NumberRule.NotNegative, "The noise's norm");

    public static KeySpec RelativeNoise { get; } =
        new(Keys.RelativeNoise, NumberRule.NotNegative, "The noise's norm as a share of the data's");

    public static KeySpec NoiseModel { get; } =
        new(Keys.NoiseModel, new ChoiceRule("gaussian", "uniform", "laplace", "impulse"), "The noise's distribution")
        {
            Default = "gaussian",
        };

    public static KeySpec Direction { get; } = new(Keys.Direction, new InputRule(), "A fixed noise vector, in place of a draw");

    public static KeySpec Delta { get; } =
        new(Keys.Delta, new ChoiceRule(DeltaSource.Given, DeltaSource.Estimated), "Where the method's noise level comes from")
        {
            Implied = DeltaSource.Given,
            DefaultInWords = "given, or estimated for [data] without [noise]",
        };

    /// <summary>The other keys of [stop].</summary>
    public static IReadOnlyList<KeySpec> Stop { get; } =
    [
        new(Keys.Tau, new NumberRule("a number above 1, such as 1.05", x => x > 1 && double.IsFinite(x)),
            "A run ends at a residual of tau times the noise level")
        {
            DefaultByProblem = problem => problem.Tau,
        },
        new(Keys.DeltaFactor, NumberRule.NotNegative, "The method is told this multiple of the noise level") { Default = 1 },
        new(Keys.Rule, new ChoiceRule("discrepancy", "none"), "With none, runs go on to a limit") { Default = "discrepancy" },
        new(Keys.MaxIterations, NumberRule.Whole(0), "The most steps") { DefaultByProblem = problem => problem.MaxIterations },
        new(Keys.MaxSeconds, NumberRule.PositiveOrInfinite, "The most processor time for a job") { Default = 600 },
    ];

    public static KeySpec Solutions { get; } = new("output.solutions", Keep, "The draws that keep their solution")
    {
        Default = "first",
    };

    public static KeySpec History { get; } = new("output.history", Keep, "The draws that keep their history")
    {
        Default = "first",
    };

    public static KeySpec Baseline { get; } =
        new("output.baseline", new TextRule { IsAxis = false }, "The kind or label that comparisons refer to")
        {
            DefaultInWords = "landweber",
        };

    public static KeySpec ErrorTolerance { get; } = new(
        "output.error_tolerance",
        new NumberRule("a share, 0 or more, such as 0.1 for 10%", x => x >= 0) { IsAxis = false },
        "How much more error the recommended choice may have than the most accurate")
    {
        Default = Study.UsualErrorTolerance,
    };

    public static KeySpec Label { get; } = new(Keys.Label, new TextRule { IsAxis = false }, "The method's name in tables");

    public static IReadOnlyList<KeySpec> All { get; } =
    [
        Name, Repetitions, Seed, Together, Eta, Truth, Initial, Data, .. Corrections, Weights, AbsoluteNoise, RelativeNoise,
        NoiseModel, Direction, Delta, .. Stop, Solutions, History, Baseline, ErrorTolerance, Label,
    ];
}
