using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one kind of problem is written in a study, and how it is built.</summary>
internal abstract class ProblemKind : Kind
{
    public virtual bool IsLinear => true;

    /// <summary>
    /// By default nothing depends on the operator's scale: the constant step divides by ‖F‖², and μ₁ is no cap.
    /// </summary>
    public virtual ProblemDefaults Defaults { get; } = new() { Mu1 = double.PositiveInfinity };

    /// <summary>What 'ahb check' advises for an operator that fails a test, in the names that its author knows.</summary>
    public virtual OperatorRemedies Remedies => OperatorRemedies.OfLibrary;

    public virtual bool IsLinearAt(Settings settings, Inputs inputs) => IsLinear;

    /// <summary>Its defaults and whether it is linear, for all the problems of a block that has its keys.</summary>
    public virtual (ProblemDefaults Defaults, bool IsLinear) TraitsIn(BlockBuilder shared, Inputs inputs) => (Defaults, IsLinear);

    /// <summary>Gives a method with the adaptive step its default μ₁, which has the unit of 1/‖F‖².</summary>
    public virtual void DeclareStepCap(BlockBuilder method, BlockBuilder shared) => method.Set(Keys.Mu1, Defaults.Mu1);

    /// <summary>Adds the defaults that depend on other settings' values. They are stored, and have no column.</summary>
    public virtual Settings Complete(Settings settings) => settings;

    /// <summary>Throws a <see cref="BadSettingException"/> if the settings do not fit together.</summary>
    public virtual void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
    }

    /// <summary>What may have been meant otherwise in settings that passed their check, with the key to look at.</summary>
    public virtual (string Key, string Message)? Doubt(Settings settings, GivenKeys given) => null;

    /// <summary>Tries the mistakes that are common with this kind against the data.</summary>
    public virtual Diagnosis Diagnose(Settings settings, Inputs inputs, CorrectedData data, GivenKeys given) => new([]);

    /// <summary>Whether its operator, as a matrix, is known to have a negative entry.</summary>
    public virtual bool HasNegativeEntries(Settings settings, Inputs inputs) => false;

    /// <summary>Whether its operator is a matrix, dense or sparse, that <see cref="ReduceKey"/> can apply to.</summary>
    public virtual bool IsStoredMatrix(Settings settings, Inputs inputs) => false;

    /// <summary>The sizes of the problem, found without building it.</summary>
    public abstract ProblemSize Measure(Settings settings, Inputs inputs);

    /// <summary>Roughly the number of values that an iteration touches; it only orders the jobs.</summary>
    public virtual double WorkPerIteration(Settings settings) => 0;

    /// <summary>The settings to build with. Throws a <see cref="BadSettingException"/> if the data do not tell them.</summary>
    public virtual Calibration Calibrate(Settings settings, Inputs inputs, CorrectedData data) => new(settings);

    /// <summary>The caller owns the operator, and disposes it if it can be.</summary>
    public abstract Problem Build(Settings settings, Inputs inputs);

    /// <summary>
    /// An array of the right length as a vector in the operator's order. Throws a <see cref="BadSettingException"/> if
    /// its shape does not tell that order.
    /// </summary>
    public virtual double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs) => array.ToColumnMajor();

    /// <summary>The length of a view, if the data are a sinogram and so go view by view.</summary>
    public virtual int? RaysPerView(Settings settings) => null;

    /// <summary>The solution that applies when the study names none.</summary>
    public virtual Picture? Truth(Settings settings) => null;

    protected static void RequireTruthOrData(Settings settings)
    {
        if (settings.Find(Keys.Truth) is null && settings.Find(Keys.Data) is null)
        {
            throw new BadSettingException(Keys.Problem, "The problem has no data. Add truth = \"FILE\" under [problem] to "
                + "simulate them, or [data] with file = \"FILE\" for measured ones.");
        }
    }
}
