namespace Ahb.Sweep;

/// <summary>Says which keys apply together, and what they are when the study leaves them out.</summary>
internal sealed class Declarations(Catalog catalog)
{
    private const double DefaultMaxSeconds = 600;

    public void DeclareShared(BlockBuilder block)
    {
        var problem = block.Choose(Keys.Problem) is { } name ? catalog.FindProblem(name) : null;
        var defaults = problem?.Defaults ?? new();
        problem?.Declare(block);
        block.Take(Keys.Eta, defaults.Eta);
        block.TakeIfGiven(Keys.Truth);
        block.TakeIfGiven(Keys.Initial);
        if (block.Given.HasTable(Keys.TableOf(Keys.Data)))
        {
            block.Require(Keys.Data);
        }

        if (block.Choose(Keys.Regularizer, defaults.Regularizer) is { } regularizer)
        {
            RegularizerKind.Named(regularizer).Declare(block, defaults);
        }

        DeclareNoise(block);
        block.Take(Keys.Tau, defaults.Tau);
        block.Take(Keys.DeltaFactor, 1);
        block.Take(Keys.Rule, "discrepancy");
        block.Take(Keys.MaxIterations, defaults.MaxIterations);
        block.Take(Keys.MaxSeconds, DefaultMaxSeconds);
    }

    public void DeclareMethod(BlockBuilder block, BlockBuilder shared)
    {
        block.TakeIfGiven(Keys.Label);
        if (block.Choose(Keys.Method) is not { } name || catalog.FindMethod(name) is not { } method)
        {
            return;
        }

        var problem = catalog.FindProblem(shared.Chosen(Keys.Problem) ?? "");
        if (method.LeastSquaresOnly)
        {
            RequireLeastSquares(block, name, problem, shared.Chosen(Keys.Regularizer));
        }

        method.PluginKeys?.Declare(block);
        block.Note(Keys.IgnoresDelta, method.IgnoresDelta);
        foreach (var (key, fallback) in method.OwnKeys)
        {
            block.Take(key, fallback);
        }

        if (method.Step != StepUse.None)
        {
            bool classical = problem?.IsLinear != false && !shared.Has(Keys.Kappa);
            DeclareStep(block, method, problem?.Defaults ?? new(), classical);
            if (block.Chosen(Keys.Step) == "adaptive" && !block.TakeIfGiven(Keys.Mu1))
            {
                problem?.DeclareStepCap(block, shared);
            }
        }
    }

    private static void DeclareNoise(BlockBuilder block)
    {
        if (!block.TakeEither(Keys.AbsoluteNoise, Keys.RelativeNoise))
        {
            block.Refuse(
                Keys.AbsoluteNoise, "The study has no noise level. Under [noise], add absolute = 0.01 or relative = 0.01."
                + (block.IsGiven(Keys.Data) ? " For measured data, this states their noise and adds none." : ""));
            block.Set(Keys.AbsoluteNoise, 0);
        }

        if (block.IsGiven(Keys.Data) || block.TakeIfGiven(Keys.Direction))
        {
            // Nothing is drawn, so a seed is harmless and no part of the job.
            block.Given.TakeSingle(Keys.Seed);
            return;
        }

        block.Take(Keys.NoiseModel, "gaussian");
        block.Take(Keys.Seed, 1);
    }

    private static void DeclareStep(BlockBuilder block, MethodKind method, ProblemDefaults defaults, bool classical)
    {
        bool constantOnly = method.Step == StepUse.ConstantOnly;
        bool adaptive = block.Choose(Keys.Step, constantOnly ? "constant" : defaults.Step) == "adaptive";
        if (adaptive && constantOnly)
        {
            block.Refuse(Keys.Step, $"{method.Name} has no adaptive step. Remove the key, or use \"constant\".");
        }

        var usual = classical && !adaptive ? method.Classical : null;
        if (!block.TakeEither(Keys.Mu0, Keys.Mu0Fraction))
        {
            block.Set(usual is null ? Keys.Mu0Fraction : Keys.Mu0, usual?.Default ?? defaults.Mu0Fraction);
        }

        Value theory = method.PluginKeys is null ? StepLimit.MuMax : StepLimit.Unknown;
        block.Note(Keys.StepLimit, usual is null ? theory : usual.Limit);
    }

    private void RequireLeastSquares(BlockBuilder block, string method, ProblemKind? problem, string? regularizer)
    {
        var general = catalog.Methods.Where(kind => !kind.LeastSquaresOnly).Select(kind => kind.Name);
        string others = $"use one of {string.Join(", ", general)}";
        if (problem is { IsLinear: false })
        {
            block.Refuse(Keys.Method, $"{method} needs a linear problem, and {problem.Name} is nonlinear. Instead, {others}.");
        }
        else if (regularizer is not (null or RegularizerKind.Quadratic))
        {
            block.Refuse(Keys.Method, $"{method} needs the quadratic regularizer, not {regularizer}. "
                + $"Under [regularizer], set kind = \"quadratic\", or {others}.");
        }
    }
}
