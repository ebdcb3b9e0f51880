namespace Ahb.Solvers;

/// <summary>R(x) = ‖x‖²/2. The built-in methods recognize it and keep one vector for both ξ and x.</summary>
internal sealed class QuadraticRegularizer() : Regularizer(sigma: 0.5)
{
    public override MirrorMap CreateMap(Space space) => new Identity();

    private sealed class Identity : MirrorMap
    {
        public override void Apply(ReadOnlySpan<double> xi, Span<double> x) => xi.CopyTo(x);
    }
}
