using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// Puts a study's blocks together from the common keys and those of its kinds, in the order of the grid's axes.
/// </summary>
internal sealed class Declarations(Catalog catalog, Inputs inputs)
{
    private readonly Dictionary<BlockBuilder, (ProblemDefaults Defaults, bool IsLinear)> _traits = [];

    public void DeclareShared(BlockBuilder block)
    {
        var problem = ChooseKind<ProblemKind>(block, Keys.Problem, Keys.ProblemPlugin);
        problem?.Declare(block, problem.Defaults);
        var (defaults, _) = _traits[block] = problem?.TraitsIn(block, inputs) ?? (new(), true);
        block.Take(CommonKeys.Eta, defaults);
        block.Take(CommonKeys.Truth, defaults);
        block.Take(CommonKeys.Initial, defaults);
        DeclareData(block, defaults);
        catalog.Named<RegularizerKind>(block.Choose(Keys.Regularizer, defaults.Regularizer))?.Declare(block, defaults);
        DeclareNoise(block, defaults);
        foreach (var key in CommonKeys.Stop)
        {
            block.Take(key, defaults);
        }

        block.Derive(Keys.MuMax, [block], [Keys.Kappa, Keys.Eta, Keys.Tau], settings =>
            StepRule.MaxFactor(settings.Sigma, settings.Number(Keys.Eta), settings.Number(Keys.Tau)));
    }

    public void DeclareMethod(BlockBuilder block, BlockBuilder shared)
    {
        var problem = catalog.Named<ProblemKind>(shared.Chosen(Keys.Problem));
        var (defaults, isLinear) = _traits[shared];
        block.Take(CommonKeys.Label, defaults);
        if (ChooseKind<MethodKind>(block, Keys.Method, Keys.MethodPlugin) is not { } method)
        {
            return;
        }

        method.Declare(block, defaults);
        var setup = new MethodSetup(
            IsLinear: isLinear,
            IsQuadratic: shared.Chosen(Keys.Regularizer) == QuadraticKind.Named,
            HasKappa: shared.Has(Keys.Kappa),
            HasAdaptiveStep: method.Step != StepUse.None && StepKeys.ChooseRule(block, method, defaults));
        if (method.Step != StepUse.None)
        {
            StepKeys.TakeFactor(block, setup.IsClassical ? method.ClassicalStepFactor : null, defaults);
        }

        if (setup.HasAdaptiveStep && !block.TakeIfGiven(Keys.Mu1))
        {
            problem?.DeclareStepCap(block, shared);
        }

        DeclareTheory(block, shared, method, setup);
    }

    private static void DeclareData(BlockBuilder block, ProblemDefaults defaults)
    {
        // Weights alone apply to simulated data.
        bool isSimulated = block.IsGiven(Keys.Weights) && !block.IsGiven(Keys.Data)
            && !CommonKeys.Corrections.Any(key => block.IsGiven(key));
        if (block.Given.HasTable(Keys.TableOf(Keys.Data)) && !isSimulated)
        {
            block.Take(CommonKeys.Data, defaults);
        }

        foreach (var key in CommonKeys.Corrections.Append(CommonKeys.Weights))
        {
            block.Take(key, defaults);
        }
    }

    private static void DeclareTheory(BlockBuilder block, BlockBuilder shared, MethodKind method, MethodSetup setup)
    {
        block.Note(Keys.IgnoresDelta, method.IgnoresDelta);
        if (method.LimitIn(setup) is not { } limit)
        {
            return;
        }

        block.Derive(Keys.StepLimit, [shared, block], limit.Sources, limit.Of);
        if (limit.StepKey != Keys.Mu0)
        {
            block.Note(Keys.StepKey, limit.StepKey);
        }
    }

    private static void DeclareNoise(BlockBuilder block, ProblemDefaults defaults)
    {
        DeclareLevel(block);
        if (block.IsGiven(Keys.Data) || block.TakeIfGiven(CommonKeys.Direction))
        {
            // Nothing is drawn, so a seed is harmless and no part of the job.
            block.Given.TakeSingle(CommonKeys.Seed);
            return;
        }

        block.Take(CommonKeys.NoiseModel, defaults);
        block.Take(CommonKeys.Seed, defaults);
    }

    private static void DeclareLevel(BlockBuilder block)
    {
        const string AddLevel = "Under [noise], add absolute = 0.01 or relative = 0.01.";
        bool hasLevel = block.TakeEither(CommonKeys.AbsoluteNoise, CommonKeys.RelativeNoise);
        bool hasSource = block.TakeIfGiven(CommonKeys.Delta);
        if (hasLevel)
        {
            return;
        }

        if (!block.IsGiven(Keys.Data))
        {
            block.Refuse(Keys.AbsoluteNoise, $"The study has no noise level. {AddLevel}");
            block.Set(Keys.AbsoluteNoise, 0);
        }
        else if (!hasSource)
        {
            block.Set(Keys.Delta, DeltaSource.Estimated);
        }
        else if (block.Given.Axes[Keys.Delta].Values.Any(value => value.Text == DeltaSource.Given))
        {
            block.Refuse(Keys.Delta, $"delta = \"given\" needs a noise level. {AddLevel} For measured data, this states their "
                + "noise and adds none. Or remove delta, and the level is estimated.");
        }
    }

    private T? ChooseKind<T>(BlockBuilder block, string key, string pluginKey)
        where T : Kind
    {
        var kind = catalog.Named<T>(block.Choose(key));
        if (kind?.Plugin is { } plugin)
        {
            block.Set(pluginKey, plugin);
            if (catalog.HidesBuiltIn(kind))
            {
                block.Warn(key, $"'{kind.Name}' is the plugin's here. To use the built-in one, rename the plugin's kind.");
            }
        }

        return kind;
    }
}
