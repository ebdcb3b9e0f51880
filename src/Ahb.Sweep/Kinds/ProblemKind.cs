using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one kind of problem is written in a study, and how it is built.</summary>
internal abstract class ProblemKind
{
    public abstract string Name { get; }

    public virtual bool IsLinear => true;

    public abstract ProblemDefaults Defaults { get; }

    /// <summary>Null for a built-in kind.</summary>
    public virtual PluginKeys? PluginKeys => null;

    /// <summary>Takes this kind's keys from the study, with their defaults.</summary>
    public abstract void Declare(BlockBuilder block);

    /// <summary>Gives a method with the adaptive step its default μ₁, which has the unit of 1/‖F‖².</summary>
    public virtual void DeclareStepCap(BlockBuilder method, BlockBuilder shared) => method.Set(Keys.Mu1, Defaults.Mu1);

    /// <summary>Adds the defaults that depend on other settings' values.</summary>
    public virtual Settings Complete(Settings settings) => settings;

    /// <summary>Throws a <see cref="BadSettingException"/> if the settings do not fit together.</summary>
    public virtual void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
    }

    /// <summary>What may have been meant otherwise in settings that passed their check, with the key to look at.</summary>
    public virtual (string Key, string Message)? Doubt(Settings settings, GivenKeys given) => null;

    /// <summary>The sizes of the problem, found without building it.</summary>
    public abstract ProblemSize Measure(Settings settings, Inputs inputs);

    /// <summary>Roughly the number of values that an iteration touches; it only orders the jobs.</summary>
    public virtual double WorkPerIteration(Settings settings) => 0;

    /// <summary>The caller owns the operator, and disposes it if it can be.</summary>
    public abstract Problem Build(Settings settings, Inputs inputs);

    /// <summary>
    /// An array of the right length as a vector in the operator's order. Throws a <see cref="BadSettingException"/> if
    /// its shape does not tell that order.
    /// </summary>
    public virtual double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs) => array.ToColumnMajor();

    /// <summary>The solution that applies when the study names none.</summary>
    public virtual Picture? Truth(Settings settings) => null;

    /// <summary>Lets go of whatever the kind has built for its checks.</summary>
    public virtual void Release()
    {
    }

    protected static void RequireTruthOrData(Settings settings)
    {
        if (settings.Find(Keys.Truth) is null && settings.Find(Keys.Data) is null)
        {
            throw new BadSettingException(Keys.Problem, "The problem has no data. Add truth = \"FILE\" under [problem] to "
                + "simulate them, or [data] with file = \"FILE\" for measured ones.");
        }
    }
}

/// <summary>What a study gets when it leaves a setting out: the paper's choice, where the paper has one.</summary>
internal sealed record ProblemDefaults
{
    public double Eta { get; init; }

    public double Tau { get; init; } = 1.05;

    public int MaxIterations { get; init; } = 100_000;

    public string Regularizer { get; init; } = "quadratic";

    public double Kappa { get; init; } = 1;

    public int Sweeps { get; init; } = 70;

    public string Step { get; init; } = "constant";

    public double Mu0Fraction { get; init; } = 0.99;

    public double Mu1 { get; init; } = 100;
}

/// <summary>A problem's dimensions, as doubles because a mistyped size can pass every integer type.</summary>
/// <param name="Rows">The rows of the solution.</param>
/// <param name="Columns">The columns of the solution; 1 for a signal.</param>
/// <param name="DataLength">The number of data values.</param>
/// <param name="OperatorBytes">The memory that building and keeping the operator takes.</param>
/// <param name="SizeKey">The setting to lower when that is too much.</param>
internal sealed record ProblemSize(double Rows, double Columns, double DataLength, double OperatorBytes, string SizeKey)
{
    // Nesterov with TV takes 15, and a kept solution is copied three times on its way to the store.
    private const int VectorsPerRun = 18;

    /// <summary>What a message calls the problem.</summary>
    public string Description { get; init; } = "the problem";

    public double Unknowns => Rows * Columns;

    public double BytesPerRun => VectorsPerRun * sizeof(double) * Math.Max(Unknowns, DataLength);
}
