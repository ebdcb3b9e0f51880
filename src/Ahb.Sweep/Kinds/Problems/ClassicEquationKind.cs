using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// An integral equation of the first kind, discretized and scaled as in Hansen's Regularization Tools: a dense n × n matrix
/// between Euclidean spaces. Its functions come from <see cref="PortableMath"/>, so that its bits are the same everywhere.
/// </summary>
internal abstract class ClassicEquationKind : ProblemKind
{
    // The entries of a larger matrix do not fit one array.
    private const int MostNodes = 46_340;

    protected static KeySpec Nodes { get; } = new(Keys.Nodes, NumberRule.Whole(3), "The number of nodes") { Default = 256 };

    public override IReadOnlyList<KeySpec> OwnKeys => [Nodes, ReduceKey.Spec];

    /// <summary>The toolbox defines the problem only for multiples of this.</summary>
    protected virtual int NodesMultiple => 1;

    public sealed override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        int n = settings.Whole(Nodes), below = n - (n % NodesMultiple);
        if (n > MostNodes)
        {
            throw new BadSettingException(
                Nodes, $"{Name} is a dense matrix, and can have at most {Numbers.Count(MostNodes)} nodes. Lower nodes.");
        }

        if (below != n)
        {
            throw new BadSettingException(Nodes, $"{Name} needs nodes to be a multiple of {NodesMultiple}, and {n} is none. "
                + $"Use {(Nodes.Rule is NumberRule rule && rule.Accepts(below) ? $"{below} or " : "")}{below + NodesMultiple}.");
        }
    }

    public sealed override bool IsStoredMatrix(Settings settings, Inputs inputs) => true;

    public sealed override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        // The operator copies the entries that it is given.
        double n = settings.Number(Nodes);
        return new(n, 1, n, 2 * sizeof(double) * n * n, Nodes) { Description = $"{Name} with {n} nodes" };
    }

    public sealed override double WorkPerIteration(Settings settings) => settings.Number(Nodes) * settings.Number(Nodes);

    public sealed override Problem Build(Settings settings, Inputs inputs)
    {
        int n = settings.Whole(Nodes);
        var entry = Matrix(n, settings);
        var entries = new double[n * n];
        for (int at = 0; at < entries.Length; at++)
        {
            entries[at] = entry(at % n, at / n);
        }

        return new(LinearOperator.FromColumnMajor(n, n, entries));
    }

    public sealed override Picture Truth(Settings settings)
    {
        int n = settings.Whole(Nodes);
        return Picture.Of(Tabulate(n, j => Solution(j, n)), n);
    }

    /// <summary>The middle of cell i when the unit interval is cut into n.</summary>
    protected static double Midpoint(int i, int n) => (i + 0.5) / n;

    protected static double Sinc(double x) => x == 0 ? 1 : PortableMath.Sin(x) / x;

    protected static double Square(double x) => x * x;

    protected static double[] Tabulate(int n, Func<int, double> value) => [.. Enumerable.Range(0, n).Select(value)];

    /// <summary>Gives the entry in a row and a column, both counted from 0.</summary>
    protected abstract Func<int, int, double> Matrix(int n, Settings settings);

    /// <summary>Entry j of x†.</summary>
    protected abstract double Solution(int j, int n);
}
