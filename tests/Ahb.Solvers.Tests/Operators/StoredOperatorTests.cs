using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CsCheck;

namespace Ahb.Solvers.Tests;

public class StoredOperatorTests
{
    private static readonly ScanGeometry Scan = new() { Size = 141, Angles = [0, 20, 45, 100, 250], Rays = 75 };

    // Where a ray crosses an edge is known only to the rounding of its position over its slope, so no angle is tiny.
    private static readonly Gen<double> Angles =
        Gen.OneOf(Gen.Int[-4000, 4000].Select(i => i / 10.1), Property.Among(0, 45, 90, 135, 180, 270, 0.01));

    public static TheoryData<string> Kinds => ["projector", "sparse", "dense"];

    [Fact]
    public void The_projector_is_the_matrix_of_ray_lengths_at_the_papers_size() => AssertIsTheMatrix(new());

    [Fact]
    public void The_projector_is_the_matrix_of_ray_lengths_for_any_scan() => Property.Holds(
        Gen.Select(
            Gen.Int[0, 2],
            Gen.OneOf(Gen.Int[1, 40], Gen.Int[126, 145]),
            Angles.Array[1, 5],
            Gen.Int[1, 60],
            (kind, size, angles, rays) =>
                new ScanGeometry { Kind = (ScanKind)kind, Size = size, Angles = angles, Rays = rays }),
        AssertIsTheMatrix);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Products_allocate_nothing(string kind)
    {
        LinearOperator linear = Create(kind);
        double[] x = Cases.RandomVector(linear.Domain.Dimension, 1), y = new double[linear.Range.Dimension];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            linear.Apply(x, y);
            linear.ApplyAdjoint(y, x);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();

        Assert.Equal(0, Allocated());
    }

    /// <summary>If the arithmetic was changed on purpose, raise <see cref="Numerics.Version"/> too.</summary>
    [Theory]
    [InlineData("projector", "5A5663B9DF2941A4")]
    [InlineData("sparse", "C0E45EE3AD3A4E8F")]
    [InlineData("dense", "A041785FC4A1B1A1")]
    public void Runs_that_share_an_operator_give_the_same_bits_on_any_thread_and_hardware(string kind, string digest)
    {
        LinearOperator linear = Create(kind);
        var problem = new Problem(linear) { Truth = Cases.RandomVector(linear.Domain.Dimension, 1) };
        string Digest(int thread)
        {
            double[] solution = problem.SolveNoisy(1e-4, Cases.Named("ahb"), Cases.Steps(20)).Solution;
            return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>(solution)))[..16];
        }

        Assert.Equal(digest, Assert.Single(ParallelEnumerable.Range(0, 4).Select(Digest).Distinct()));
    }

    [Fact]
    public void Sparse_rows_may_be_empty_unsorted_and_repeat_a_column()
    {
        var linear = LinearOperator.FromSparseRows(3, 5000, [0, 0, 3, 4], [4999, 2, 4999, 2], [1, 2, 3, 4]);
        double[] x = [.. Enumerable.Range(0, 5000).Select(i => (double)i)], y = new double[3];

        linear.Apply(x, y);
        linear.ApplyAdjoint([1, 10, 100], x);

        Assert.Equal([0, 20_000, 8], y);
        Assert.Equal((420, 40, 460), (x[2], x[4999], x.Sum()));
    }

    [Fact]
    public void Malformed_sparse_rows_are_refused()
    {
        Expect.Refused("length of rowStarts", () => LinearOperator.FromSparseRows(2, 2, [0, 1], [0], [1]));
        Expect.Refused("rowStarts[2]", () => LinearOperator.FromSparseRows(2, 2, [0, 1, 0], [0], [1]));
        Expect.Refused("columnIndices[0]", () => LinearOperator.FromSparseRows(1, 2, [0, 1], [2], [1]));
        Expect.Refused("length of values", () => LinearOperator.FromSparseRows(1, 2, [0, 1], [0], []));
    }

    private static LinearOperator Create(string kind) => kind switch
    {
        "projector" => Tomography.CreateOperator(Scan),
        "sparse" => Matrix(Scan),
        _ => LinearOperator.FromColumnMajor(23, 37, Cases.RandomVector(23 * 37, seed: 3)),
    };

    private static SparseOperator Matrix(ScanGeometry scan) =>
        new(Space.Euclidean(scan.Size * scan.Size).AsImage(scan.Size, scan.Size), new RayTracer(new Scanner(scan)));

    private static void AssertIsTheMatrix(ScanGeometry scan)
    {
        static double[] Products(LinearOperator linear)
        {
            double[] y = new double[linear.Range.Dimension], g = new double[linear.Domain.Dimension];
            linear.Apply(Cases.RandomVector(g.Length, 1), y);
            linear.ApplyAdjoint(Cases.RandomVector(y.Length, 2), g);
            return [.. y, .. g];
        }

        // The matrix leaves out pieces shorter than 1e-10.
        Assert.All(
            Products(Matrix(scan)).Zip(Products(Tomography.CreateOperator(scan))),
            pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }
}
