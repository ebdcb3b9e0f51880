namespace Ahb.Sweep;

/// <summary>
/// The full names of the settings that more than their own kind reads. Stored studies and job ids contain them, so they never
/// change.
/// </summary>
public static class Keys
{
    public const string Seed = "seed";
    public const string Together = "together";

    public const string Problem = "problem.kind";
    public const string Eta = "problem.eta";
    public const string Truth = "problem.truth";
    public const string Initial = "problem.initial";
    public const string Nodes = "problem.nodes";
    public const string Cells = "problem.cells";
    public const string Geometry = "problem.geometry";
    public const string Size = "problem.size";
    public const string Views = "problem.views";
    public const string Angles = "problem.angles";
    public const string AngleUnit = "problem.angle_unit";
    public const string Rays = "problem.rays";
    public const string Center = "problem.center";
    public const string PixelSize = "problem.pixel_size";
    public const string SourceDistance = "problem.source_distance";
    public const string DetectorDistance = "problem.detector_distance";
    public const string RaySpacing = "problem.ray_spacing";
    public const string File = "problem.file";
    public const string Shape = "problem.shape";
    public const string Order = "problem.order";
    public const string Reduce = "problem.reduce";
    public const string ProblemPlugin = "problem.plugin";

    public const string Data = "data.file";
    public const string Layout = "data.layout";
    public const string Flat = "data.flat";
    public const string Dark = "data.dark";
    public const string Weights = "data.weights";
    public const string Missing = "data.missing";

    public const string Regularizer = "regularizer.kind";
    public const string Kappa = "regularizer.kappa";
    public const string Lower = "regularizer.lower";
    public const string Upper = "regularizer.upper";
    public const string InnerIterations = "regularizer.inner_iterations";
    public const string WarmStart = "regularizer.warm_start";
    public const string TvBoundary = "regularizer.boundary";

    public const string AbsoluteNoise = "noise.absolute";
    public const string RelativeNoise = "noise.relative";
    public const string NoiseModel = "noise.model";
    public const string Direction = "noise.direction";

    public const string Tau = "stop.tau";
    public const string Delta = "stop.delta";
    public const string DeltaFactor = "stop.delta_factor";
    public const string MaxIterations = "stop.max_iterations";
    public const string MaxSeconds = "stop.max_seconds";
    public const string Rule = "stop.rule";

    public const string Method = "method.kind";
    public const string Label = "method.label";
    public const string Step = "method.step";
    public const string Mu0 = "method.mu0";
    public const string Mu0Fraction = "method.mu0_fraction";
    public const string Mu1 = "method.mu1";
    public const string Beta = "method.beta";
    public const string Nu = "method.nu";
    public const string Shift = "method.shift";
    public const string MethodPlugin = "method.plugin";

    /// <summary>Jin and Huang's limit of μ₀, which <see cref="Mu0Fraction"/> is a share of.</summary>
    public const string MuMax = "theory.mu_max";

    /// <summary>The largest step that the method's theory covers. See <see cref="Sweep.StepLimit"/>.</summary>
    public const string StepLimit = "theory.step_limit";

    /// <summary>The setting that <see cref="StepLimit"/> bounds, if that is not μ₀.</summary>
    public const string StepKey = "theory.step_key";

    /// <summary>True for a method whose iterates are the same for every δ, which then only says where to stop.</summary>
    public const string IgnoresDelta = "theory.ignores_delta";

    /// <summary>Before a key, it names the value that leaving the key out implies. That value is no part of a job's id.</summary>
    public const string Implied = "theory.implied.";

    /// <summary>Whether a key is a stored fact about a job. Those decide no result, and have no column.</summary>
    public static bool IsTheory(string key) => key.StartsWith("theory.", StringComparison.Ordinal);

    /// <summary>Whether a key's array has one value for each data value, and not one for each unknown.</summary>
    public static bool IsLaidOutAsData(string key) => key is Data or Direction or Flat or Dark or Weights;

    /// <summary>The table that a key stands in, or "" at the top of the file.</summary>
    public static string TableOf(string key) => key[..Math.Max(0, key.IndexOf('.'))];

    /// <summary>The key as it is written inside its table.</summary>
    public static string NameOf(string key) => key[(key.IndexOf('.') + 1)..];
}
