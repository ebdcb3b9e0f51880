using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The vector passes of an iteration. Every sum runs in eight lanes, adds the lanes up and then adds the last few
/// entries one by one. That order is part of <see cref="Numerics.Version"/>.
/// </summary>
internal static class VectorKernels
{
    /// <summary>Σ w a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Weights w, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Require.Length(b, a.Length);
        var sums = Vector512<double>.Zero;
        foreach (WeightRun run in w.Runs(a.Length))
        {
            for (nint i = run.Start; i < run.End; i += Lanes.Count)
            {
                sums += run.Weights * a.Block(i) * b.Block(i);
            }
        }

        double sum = sums.Total();
        for (int i = Lanes.InWholeBlocks(a.Length); i < a.Length; i++)
        {
            sum += w[i] * a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Σ w a² and Σ w a b in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Square, double Dot) SquareAndDot(Weights w, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Require.Length(b, a.Length);
        Vector512<double> squares = Vector512<double>.Zero, dots = Vector512<double>.Zero;
        foreach (WeightRun run in w.Runs(a.Length))
        {
            for (nint i = run.Start; i < run.End; i += Lanes.Count)
            {
                Vector512<double> block = a.Block(i), weighted = run.Weights * block;
                squares += weighted * block;
                dots += weighted * b.Block(i);
            }
        }

        double square = squares.Total(), dot = dots.Total();
        for (int i = Lanes.InWholeBlocks(a.Length); i < a.Length; i++)
        {
            square += w[i] * a[i] * a[i];
            dot += w[i] * a[i] * b[i];
        }

        return (square, dot);
    }

    /// <summary>Σ w (a − b)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquaredDistance(Weights w, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Require.Length(b, a.Length);
        var sums = Vector512<double>.Zero;
        foreach (WeightRun run in w.Runs(a.Length))
        {
            for (nint i = run.Start; i < run.End; i += Lanes.Count)
            {
                Vector512<double> difference = a.Block(i) - b.Block(i);
                sums += run.Weights * difference * difference;
            }
        }

        double sum = sums.Total();
        for (int i = Lanes.InWholeBlocks(a.Length); i < a.Length; i++)
        {
            sum += w[i] * (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }

    /// <summary>y ← a x + b y. Returns Σ w y² of the new y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double CombineAndSquare(Weights w, double a, ReadOnlySpan<double> x, double b, Span<double> y)
    {
        Require.Length(y, x.Length);
        Vector512<double> aBlock = Vector512.Create(a), bBlock = Vector512.Create(b), sums = Vector512<double>.Zero;
        foreach (WeightRun run in w.Runs(x.Length))
        {
            for (nint i = run.Start; i < run.End; i += Lanes.Count)
            {
                Vector512<double> block = aBlock * x.Block(i) + bBlock * y.Block(i);
                y.SetBlock(i, block);
                sums += run.Weights * block * block;
            }
        }

        double sum = sums.Total();
        for (int i = Lanes.InWholeBlocks(x.Length); i < x.Length; i++)
        {
            y[i] = a * x[i] + b * y[i];
            sum += w[i] * y[i] * y[i];
        }

        return sum;
    }

    /// <summary>y ← y − x. Returns Σ w y² of the new y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SubtractAndSquare(Weights w, ReadOnlySpan<double> x, Span<double> y)
    {
        Require.Length(y, x.Length);
        var sums = Vector512<double>.Zero;
        foreach (WeightRun run in w.Runs(x.Length))
        {
            for (nint i = run.Start; i < run.End; i += Lanes.Count)
            {
                Vector512<double> block = y.Block(i) - x.Block(i);
                y.SetBlock(i, block);
                sums += run.Weights * block * block;
            }
        }

        double sum = sums.Total();
        for (int i = Lanes.InWholeBlocks(x.Length); i < x.Length; i++)
        {
            y[i] -= x[i];
            sum += w[i] * y[i] * y[i];
        }

        return sum;
    }

    /// <summary>m ← β m − α g, then ξ ← ξ + m. Returns Σ w m² of the new m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double HeavyBall(
        Weights w, double alpha, ReadOnlySpan<double> g, double beta, Span<double> m, Span<double> xi)
    {
        Require.Length(m, g.Length);
        Require.Length(xi, g.Length);
        Vector512<double> alphas = Vector512.Create(alpha), betas = Vector512.Create(beta);
        var sums = Vector512<double>.Zero;
        foreach (WeightRun run in w.Runs(g.Length))
        {
            for (nint i = run.Start; i < run.End; i += Lanes.Count)
            {
                Vector512<double> move = betas * m.Block(i) - alphas * g.Block(i);
                m.SetBlock(i, move);
                xi.SetBlock(i, xi.Block(i) + move);
                sums += run.Weights * move * move;
            }
        }

        double sum = sums.Total();
        for (int i = Lanes.InWholeBlocks(g.Length); i < g.Length; i++)
        {
            m[i] = beta * m[i] - alpha * g[i];
            xi[i] += m[i];
            sum += w[i] * m[i] * m[i];
        }

        return sum;
    }

    /// <summary>result ← x + a y. The result may be x or y itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result)
    {
        Require.Length(y, x.Length);
        Require.Length(result, x.Length);
        var aBlock = Vector512.Create(a);
        int i = 0;
        for (; i <= x.Length - Lanes.Count; i += Lanes.Count)
        {
            result.SetBlock(i, x.Block(i) + aBlock * y.Block(i));
        }

        for (; i < x.Length; i++)
        {
            result[i] = x[i] + a * y[i];
        }
    }

    /// <summary>x ← x / divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(Span<double> x, double divisor)
    {
        var divisors = Vector512.Create(divisor);
        int i = 0;
        for (; i <= x.Length - Lanes.Count; i += Lanes.Count)
        {
            x.SetBlock(i, x.Block(i) / divisors);
        }

        for (; i < x.Length; i++)
        {
            x[i] /= divisor;
        }
    }

    /// <summary>The place of the first NaN or infinity, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfNonFinite(ReadOnlySpan<double> x)
    {
        var (i, infinity) = (0, Vector512.Create(double.PositiveInfinity));
        while (i <= x.Length - Lanes.Count && Vector512.LessThanAll(Vector512.Abs(x.Block(i)), infinity))
        {
            i += Lanes.Count;
        }

        for (; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]))
            {
                return i;
            }
        }

        return -1;
    }
}
