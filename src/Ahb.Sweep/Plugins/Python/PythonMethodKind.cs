using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A method from a script.</summary>
internal sealed class PythonMethodKind(PythonScript script, PythonFunction function) : MethodKind
{
    private int _hasWarned;

    public override string Name => function.Name;

    public override string Help => function.Help;

    public override IReadOnlyList<KeySpec> OwnKeys => function.Specs;

    public override string Plugin => script.Identity;

    public override string Runtime => script.Versions;

    // Running the script twice would repeat what it prints. Steps this short pass through the same code on ahb's side.
    public override Method WarmUp { get; } = Method.Landweber(StepRule.Adaptive(1e-9, double.PositiveInfinity));

    // Each run in a pass would hold a Python process.
    public override bool SharesPasses => false;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Iterating(context => new PythonIteration(context, script, request => function.Call(settings, inputs, request))
        {
            IgnoredRegularizer = () => WarnOnce(settings.Text(Keys.Regularizer)),
        });

    public override void Release() => script.Release();

    private void WarnOnce(string regularizer)
    {
        if (Interlocked.Exchange(ref _hasWarned, 1) == 0)
        {
            Console.Error.WriteLine($"warning: {Name} never calls run.mirror, so the regularizer {regularizer} in its rows has "
                + "no effect. Yield run.mirror(xi), or set kind = \"quadratic\" under [regularizer].");
        }
    }
}
