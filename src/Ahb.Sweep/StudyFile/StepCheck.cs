namespace Ahb.Sweep;

/// <summary>Holds a method's largest step against its theory's limit, for every value that the limit takes.</summary>
internal sealed class StepCheck(Catalog catalog, Faults faults, GivenKeys given)
{
    public void Check(Block shared, Block method)
    {
        var corners = Corners(shared, method);
        var strictest = corners.MinBy(settings => settings.MaxStepFactor)!;
        var kind = catalog.MethodOf(strictest);
        if (strictest.MaxStepFactor <= 0 && (strictest.Find(Keys.Mu0Fraction) is not null || kind.NeedsPositiveMuMax))
        {
            RefuseTau(strictest, kind);
        }
        else if (corners.Where(settings => StepLimit.IsExceeded(settings) == true).MinBy(StepLimit.Of) is { } past)
        {
            WarnOfStep(past, kind);
        }
    }

    // All that a limit can depend on. Of every other axis, and so of the step, only the largest value is kept.
    private static IEnumerable<Settings> Corners(Block shared, Block method)
    {
        Derived[] theory = [.. shared.Derived.Concat(method.Derived).Where(derived => Keys.IsTheory(derived.Key))];
        var sources = theory.SelectMany(derived => derived.Sources, (_, source) => source.Key).ToHashSet();
        var axes = shared.Axes.Concat(method.Axes).Select(axis =>
            sources.Contains(axis.Key)
                ? axis : new Axis { Key = axis.Key, Values = { axis.Values.MaxBy(value => value.Number) } });
        return new Block { Axes = { axes }, Derived = { theory } }.Combinations(_ => true)
            .Select(corner => corner.WithStepFactor());
    }

    private void RefuseTau(Settings settings, MethodKind kind)
    {
        double eta = settings.Number(Keys.Eta);
        faults.Add(given.LineOf(Keys.Method), $"With eta = {Numbers.Exact(eta)} and tau = "
            + $"{Numbers.Exact(settings.Number(Keys.Tau))} the theory allows no step for {kind.Name}. Raise tau "
            + $"above (1 + eta)/(1 - eta) = {Numbers.Exact(Numbers.Round((1 + eta) / (1 - eta), 6))}, or lower eta.");
    }

    private void WarnOfStep(Settings settings, MethodKind kind)
    {
        string key = StepLimit.KeyOf(settings);
        string limit = Numbers.Brief(StepLimit.Of(settings)!.Value);
        string past = settings.Text(Keys.StepLimit) == StepLimit.MuMax
            ? $"is above mu_max = {limit}, the theory's limit for {kind.Name} at tau = {Numbers.Exact(settings.Number(Keys.Tau))}"
            : $"is past the theory's limit of {limit} for {kind.Name}";
        faults.Warn(
            given.LineOf(key == Keys.Mu0 && settings.Find(Keys.Mu0Fraction) is not null ? Keys.Mu0Fraction : key),
            $"{Keys.NameOf(key)} = {Numbers.Brief(settings.Number(key))} {past}. Such jobs run and may diverge; the column "
            + "above_limit marks them.");
    }
}
