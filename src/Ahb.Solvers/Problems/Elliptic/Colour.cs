using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The equations d x − Σ neighbours = b at the nodes of one colour, which are those of −Δ + c times h². The inverse
/// diagonal is zero in the padding, which keeps x at zero there whatever b holds.
/// </summary>
internal sealed class Colour(Checkerboard board, bool isRed)
{
    private readonly int _shift = isRed ? -1 : 0;
    private readonly nint _reach = board.Reach;
    private readonly nint _length = board.Length;

    /// <summary>The diagonal for c = 0; zero in the padding.</summary>
    public NodeArray Laplacian { get; } = board.CreateArray();

    public NodeArray Diagonal { get; } = board.CreateArray();

    public NodeArray Inverse { get; } = board.CreateArray();

    public NodeArray X { get; } = board.CreateArray();

    public NodeArray B { get; } = board.CreateArray();

    /// <summary>Sets the diagonal from the reaction h²c, which becomes scale · max(B, floor) and stays in B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetDiagonal(double scale, double floor)
    {
        ref double laplacian = ref Laplacian[0], d = ref Diagonal[0], inverse = ref Inverse[0], b = ref B[0];
        Vector256<double> scales = Vector256.Create(scale), floors = Vector256.Create(floor);
        for (nint i = 0, end = _length; i < end; i += Quads.Count)
        {
            var inside = Vector256.GreaterThan(laplacian.Quad(i), Vector256<double>.Zero);
            Vector256<double> reaction = inside & (scales * Vector256.Max(b.Quad(i), floors));
            Vector256<double> diagonal = laplacian.Quad(i) + reaction;
            b.SetQuad(i, reaction);
            d.SetQuad(i, diagonal);
            inverse.SetQuad(i, inside & (Vector256<double>.One / diagonal));
        }
    }

    /// <summary>X ← B / d, the first sweep from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RelaxFromZero()
    {
        ref double inverse = ref Inverse[0], b = ref B[0], x = ref X[0];
        for (nint i = 0, end = _length; i < end; i += Quads.Count)
        {
            x.SetQuad(i, inverse.Quad(i) * b.Quad(i));
        }
    }

    /// <summary>X ← (B + Σ neighbours) / d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Relax(NodeArray neighbours)
    {
        ref double inverse = ref Inverse[0], b = ref B[0], x = ref X[0], other = ref neighbours[_shift];
        nint i = 0, end = _length, reach = _reach;
        for (; Vector512.IsHardwareAccelerated && i < end; i += Lanes.Count)
        {
            (inverse.Wide(i) * (b.Wide(i) + other.WideCross(i, reach))).StoreUnsafe(ref x, (nuint)i);
        }

        for (; i < end; i += Quads.Count)
        {
            x.SetQuad(i, inverse.Quad(i) * (b.Quad(i) + other.Cross(i, reach)));
        }
    }

    /// <summary>X ← Σ neighbours / d, a sweep as if B were zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(NodeArray neighbours)
    {
        ref double inverse = ref Inverse[0], x = ref X[0], other = ref neighbours[_shift];
        nint i = 0, end = _length, reach = _reach;
        for (; Vector512.IsHardwareAccelerated && i < end; i += Lanes.Count)
        {
            (inverse.Wide(i) * other.WideCross(i, reach)).StoreUnsafe(ref x, (nuint)i);
        }

        for (; i < end; i += Quads.Count)
        {
            x.SetQuad(i, inverse.Quad(i) * other.Cross(i, reach));
        }
    }

    /// <summary>B ← B + Σ neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(NodeArray neighbours)
    {
        ref double b = ref B[0], other = ref neighbours[_shift];
        for (nint i = 0, end = _length, reach = _reach; i < end; i += Quads.Count)
        {
            b.SetQuad(i, b.Quad(i) + other.Cross(i, reach));
        }
    }

    /// <summary>result ← weights · (B − d X + Σ neighbours).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residual(NodeArray neighbours, NodeArray weights, NodeArray result)
    {
        ref double d = ref Diagonal[0], b = ref B[0], x = ref X[0], other = ref neighbours[_shift];
        ref double w = ref weights[0], r = ref result[0];
        for (nint i = 0, end = _length, reach = _reach; i < end; i += Quads.Count)
        {
            r.SetQuad(i, w.Quad(i) * (b.Quad(i) - d.Quad(i) * x.Quad(i) + other.Cross(i, reach)));
        }
    }

    /// <summary>result ← d values − Σ neighbours. Returns Σ values · result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Multiply(NodeArray values, NodeArray neighbours, NodeArray result)
    {
        ref double d = ref Diagonal[0], p = ref values[0], other = ref neighbours[_shift], q = ref result[0];
        var sums = Vector256<double>.Zero;
        for (nint i = 0, end = _length, reach = _reach; i < end; i += Quads.Count)
        {
            Vector256<double> value = p.Quad(i), product = d.Quad(i) * value - other.Cross(i, reach);
            q.SetQuad(i, product);
            sums += value * product;
        }

        return sums.Total();
    }

    /// <summary>B ← factor · B. Returns Σ (B / d)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ScaleSource(double factor)
    {
        ref double inverse = ref Inverse[0], b = ref B[0];
        Vector256<double> factors = Vector256.Create(factor), sums = Vector256<double>.Zero;
        for (nint i = 0, end = _length; i < end; i += Quads.Count)
        {
            Vector256<double> source = factors * b.Quad(i), scaled = source * inverse.Quad(i);
            b.SetQuad(i, source);
            sums += scaled * scaled;
        }

        return sums.Total();
    }

    /// <summary>solution ← solution + α p, B ← B − α q and X ← B / d. Returns Σ X².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Descend(double alpha, NodeArray direction, NodeArray product, NodeArray solution)
    {
        ref double inverse = ref Inverse[0], b = ref B[0], x = ref X[0];
        ref double p = ref direction[0], q = ref product[0], y = ref solution[0];
        Vector256<double> alphas = Vector256.Create(alpha), sums = Vector256<double>.Zero;
        for (nint i = 0, end = _length; i < end; i += Quads.Count)
        {
            Vector256<double> residual = b.Quad(i) - alphas * q.Quad(i), scaled = residual * inverse.Quad(i);
            y.SetQuad(i, y.Quad(i) + alphas * p.Quad(i));
            b.SetQuad(i, residual);
            x.SetQuad(i, scaled);
            sums += scaled * scaled;
        }

        return sums.Total();
    }
}
