using System.Runtime.InteropServices;
using System.Security.Cryptography;
using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers.Tests;

public class BlurTests
{
    private static readonly BlurBoundary[] Boundaries = Enum.GetValues<BlurBoundary>();

    // Tiny, prime, and of a good length for a transform; the last two have more than one block of vectors and of the cache.
    private static readonly (int Rows, int Columns)[] Shapes =
        [(1, 1), (2, 3), (1, 9), (7, 1), (16, 12), (13, 17), (71, 6), (300, 2)];

    private static readonly (int Rows, int Columns)[] KernelShapes = [(1, 1), (2, 2), (3, 3), (4, 7), (6, 1), (1, 4), (19, 30)];

    [Fact]
    public void Every_way_gives_the_plain_sum_and_its_adjoint() => Assert.All(EveryCase(), c =>
    {
        int pixels = c.Rows * c.Columns;
        double[] x = Cases.RandomVector(pixels, 1), w = Cases.RandomVector(pixels, 2);
        double[] image = new double[pixels], preimage = new double[pixels];
        foreach (var (to, from, weight) in c.Entries())
        {
            image[to] += weight * x[from];
            preimage[from] += weight * w[to];
        }

        Assert.All(c.Operators(), blur =>
        {
            var (forward, adjoint) = Products(blur, x, w);
            double scale = c.Psf.Sum(Math.Abs) * (1 + blur.Domain.Norm(x)) * (1 + blur.Range.Norm(w));
            Assert.InRange(blur.Range.Distance(image, forward), 0, 1e-15 * scale);
            Assert.InRange(blur.Domain.Distance(preimage, adjoint), 0, 1e-15 * scale);
            Assert.Equal(blur.Range.Dot(forward, w), blur.Domain.Dot(x, adjoint), 1e-15 * scale);
        });
    });

    /// <summary>SciPy's convolve of [[1, 4, 9], [16, 25, 36]] with [[1, 2, 3, 5], [7, 11, 13, 17]], column by column.</summary>
    [Theory]
    [InlineData("Periodic", new double[] { 587, 1412, 418, 1141, 514, 1297 })]
    [InlineData("Zero", new double[] { 254, 735, 395, 993, 418, 893 })]
    [InlineData("Reflect", new double[] { 351, 1221, 494, 1508, 642, 1794 })]
    public void An_even_kernel_has_SciPys_origin(string boundary, double[] expected) => Assert.All(
        new Case(2, 3, [1, 7, 2, 11, 3, 13, 5, 17], 2, Enum.Parse<BlurBoundary>(boundary)).Operators(),
        blur => Expect.Close(expected, Products(blur, [1, 16, 4, 25, 9, 36], expected).Forward, 1e-15));

    /// <summary>SciPy's gaussian_filter of the same values, as an image and as a signal, with a sigma of 0.9.</summary>
    [Theory]
    [InlineData("Periodic", 2,
        new[] { 13.666062245734, 14.400008471131, 14.667590882886, 15.439016188801, 16.009208912508, 16.81811329894 })]
    [InlineData("Periodic", 6,
        new[] { 13.450430487134, 10.609157823134, 12.075161090381, 16.146042495847, 18.817270463613, 19.901937639891 })]
    [InlineData("Zero", 2,
        new[] { 4.2182007351398, 6.8077264368238, 7.4683364124995, 11.419154768249, 7.5973119515746, 11.180906731805 })]
    [InlineData("Zero", 6,
        new[] { 4.4620638401494, 9.2422198430339, 12.013242246131, 16.143144877254, 18.752234819726, 19.054990693838 })]
    [InlineData("Reflect", 2,
        new[] { 7.5754317201149, 13.891726797648, 11.186550843376, 18.92005622831, 15.137759359107, 24.288475051443 })]
    [InlineData("Reflect", 6,
        new[] { 5.3090107862024, 9.3072554869201, 12.016139864724, 16.205063721504, 20.119172799826, 28.043357340823 })]
    public void The_Gaussian_is_SciPys(string boundary, int rows, double[] expected)
    {
        var kernel = BlurKernel.Gaussian(0.9, rows, 6 / rows, Enum.Parse<BlurBoundary>(boundary));

        Assert.All(BlurPlan.All(kernel), plan =>
            Expect.Close(expected, Products(new(kernel, plan), [1, 16, 4, 25, 9, 36], expected).Forward, 1e-12));
    }

    [Fact]
    public void Only_a_product_is_split_and_only_a_large_kernel_is_transformed()
    {
        double[] product = Product(9, 12), nearly = [.. product], stroke = new double[31 * 31];
        nearly[5] += 1e-12;
        (stroke[0], stroke[32], stroke[^1]) = (1, 2, 3);

        Assert.IsType<SeparableConvolution>(Chosen(product, 9));
        Assert.IsNotType<SeparableConvolution>(Chosen(nearly, 9));
        Assert.IsType<DirectConvolution>(Chosen(Cases.RandomVector(9, 1), 3));
        Assert.IsType<DirectConvolution>(Chosen(stroke, 31));
        Assert.IsType<FourierConvolution>(Chosen(Cases.RandomVector(31 * 31, 1), 31));

        static Convolution Chosen(double[] psf, int rows) =>
            BlurPlan.Fastest(BlurKernel.Of(psf, rows, 512, 512, BlurBoundary.Reflect)).Build();
    }

    [Fact]
    public void The_norm_is_the_matrixs()
    {
        double[][] kernels =
        [
            Product(3, 4), [.. Product(3, 4).Select(Math.Abs)], Cases.RandomVector(12, 1),
            [0, 1, 0, 1, 3, 1, 0, 1, 0], [0, 1, 2, 1, 3, 1, 2, 1, 0], [0, -1, 0, -1, 3, -1, 0, -1, 0],
        ];
        Assert.All(Boundaries.SelectMany(_ => kernels, (boundary, psf) => new Case(7, 5, psf, 3, boundary)), c =>
        {
            Matrix<double> matrix = Matrix<double>.Build.Dense(35, 35);
            foreach (var (to, from, weight) in c.Entries())
            {
                matrix[to, from] += weight;
            }

            Expect.Close(matrix.L2Norm(), c.Operators().First().Norm, 1e-10);
        });
    }

    [Fact]
    public void Iterating_allocates_nothing() => Assert.All(
        new Case(20, 9, Product(6, 5), 6, BlurBoundary.Reflect).Operators(),
        blur => Allocation.AssertNoneWhileIterating(new(blur) { Truth = TestCard.Draw(20, 9) }, "ahb", Regularizer.Quadratic));

    [Fact]
    public void Many_threads_share_an_operator_and_a_failed_run_leaves_nothing_behind() =>
        Assert.All(new Case(41, 30, Product(6, 5), 6, BlurBoundary.Zero).Operators(), blur =>
        {
            double[] x = Cases.RandomVector(41 * 30, 1), broken = [.. x.Select(_ => double.NaN)];
            var expected = Products(blur, x, x);

            Parallel.For(0, 40, _ =>
            {
                Products(blur, broken, broken);
                var (forward, adjoint) = Products(blur, x, x);
                Assert.Equal(expected.Forward, forward);
                Assert.Equal(expected.Adjoint, adjoint);
            });
        });

    /// <summary>If the arithmetic was changed on purpose, raise <see cref="Numerics.Version"/> along with the digest.</summary>
    [Fact]
    public void A_blur_gives_the_same_bits_for_as_long_as_the_numerics_version_is()
    {
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (boundary, (rows, columns)) in Boundaries.SelectMany(_ => Shapes.Append((96, 50)), ValueTuple.Create))
        {
            double[] x = TestCard.Draw(rows, columns), w = Cases.RandomVector(x.Length, 1);
            BlurKernel[] kernels =
                [BlurKernel.Gaussian(2.5, rows, columns, boundary), BlurKernel.Of(Product(1, 252), 14, rows, columns, boundary)];
            var blurs = kernels.SelectMany(kernel =>
                BlurPlan.All(kernel).Append(BlurPlan.Fastest(kernel)).Select(plan => new BlurOperator(kernel, plan)));
            foreach (var (forward, adjoint) in blurs.Select(blur => Products(blur, x, w)))
            {
                digest.AppendData(MemoryMarshal.AsBytes<double>([.. forward, .. adjoint]));
            }
        }

        Assert.Equal((1, "3FB405BE93415E67"), (Numerics.Version, Convert.ToHexString(digest.GetHashAndReset())[..16]));
    }

    [Theory]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public Task The_bits_are_the_same_with_any_vector_instructions(string name, string value) =>
        NewProcess.AssertPasses(nameof(A_blur_gives_the_same_bits_for_as_long_as_the_numerics_version_is), name, value);

    private static IEnumerable<Case> EveryCase() =>
        from shape in Shapes
        from size in KernelShapes
        from psf in new[] { Cases.RandomVector(size.Rows * size.Columns, 3), Product(size.Rows, size.Columns), Corner(size) }
        from boundary in Boundaries
        select new Case(shape.Rows, shape.Columns, psf, size.Rows, boundary);

    private static double[] Product(int rows, int columns) =>
        [.. Cases.RandomVector(columns, 4).SelectMany(_ => Cases.RandomVector(rows, 5), (across, down) => across * down)];

    /// <summary>A shift, whose only tap lies away from the origin.</summary>
    private static double[] Corner((int Rows, int Columns) size) =>
        [.. Enumerable.Range(0, size.Rows * size.Columns).Select(at => at == size.Rows - 1 ? 1.0 : 0)];

    private static (double[] Forward, double[] Adjoint) Products(BlurOperator blur, double[] x, double[] w)
    {
        double[] forward = [.. w], adjoint = [.. x];
        blur.Apply(x, forward);
        blur.ApplyAdjoint(w, adjoint);
        return (forward, adjoint);
    }

    private sealed record Case(int Rows, int Columns, double[] Psf, int PsfRows, BlurBoundary Boundary)
    {
        public IEnumerable<BlurOperator> Operators()
        {
            var kernel = BlurKernel.Of(Psf, PsfRows, Rows, Columns, Boundary);
            return BlurPlan.All(kernel).Select(plan => new BlurOperator(kernel, plan));
        }

        /// <summary>The terms of the matrix, straight from the definition.</summary>
        public IEnumerable<(int To, int From, double Weight)> Entries()
        {
            for (int to = 0; to < Rows * Columns; to++)
            {
                for (int tap = 0; tap < Psf.Length; tap++)
                {
                    if (Inside((to % Rows) + (PsfRows / 2) - (tap % PsfRows), Rows) is { } row
                        && Inside((to / Rows) + (Psf.Length / PsfRows / 2) - (tap / PsfRows), Columns) is { } column)
                    {
                        yield return (to, (column * Rows) + row, Psf[tap]);
                    }
                }
            }
        }

        private int? Inside(int index, int length) => index >= 0 && index < length ? index : Boundary switch
        {
            BlurBoundary.Periodic => Inside(index < 0 ? index + length : index - length, length),
            BlurBoundary.Reflect => Inside(index < 0 ? -1 - index : (2 * length) - 1 - index, length),
            _ => null,
        };
    }
}
