using System.Runtime.InteropServices;
using Ahb.Solvers;

namespace Ahb.Benchmarks;

/// <summary>Our side of blur.py: the processor time of a blur of 512 × 512 pixels, and of its adjoint.</summary>
internal static class BlurTimes
{
    private const int Side = 512;
    private const int KernelSide = 31;
    private const int Repeats = 40;

    // With the name of a folder in this variable, each case leaves its arrays there for blur.py to check.
    private const string FolderVariable = "AHB_BLUR_ARRAYS";

    private static readonly double[] Image = Noise.Direction(NoiseModel.Uniform, Side * Side, seed: 0, repetition: 0);
    private static readonly double[] Psf = Noise.Direction(NoiseModel.Uniform, KernelSide * KernelSide, seed: 1, repetition: 0);

    public static IReadOnlyDictionary<string, Func<object>> All { get; } = (
        from isGaussian in new[] { true, false }
        from boundary in Enum.GetValues<BlurBoundary>()
        let name = $"{(isGaussian ? "gaussian" : "general")}_{boundary}".ToLowerInvariant()
        select (name, (Func<object>)(() => Measure(name, isGaussian
            ? BlurKernel.Gaussian(4, Side, Side, boundary)
            : BlurKernel.Of(Psf, KernelSide, Side, Side, boundary))))).ToDictionary();

    private static object Measure(string name, BlurKernel kernel)
    {
        Linearization blur = new BlurOperator(kernel).CreateLinearization();
        var result = new double[Image.Length];
        double adjoint = Median(() => blur.ApplyAdjoint(Image, result)), forward = Median(() => blur.Apply(Image, result));
        if (Environment.GetEnvironmentVariable(FolderVariable) is { } folder)
        {
            foreach (var (file, values) in new[] { ("image", Image), ("psf", Psf), (name, result) })
            {
                File.WriteAllBytes(Path.Combine(folder, file), MemoryMarshal.AsBytes<double>(values));
            }
        }

        return new { Forward = forward, Adjoint = adjoint };
    }

    private static double Median(Action product)
    {
        TimeProvider clock = ThreadClock.Instance ?? TimeProvider.System;
        return Enumerable.Range(0, Repeats).Select(_ =>
        {
            long start = clock.GetTimestamp();
            product();
            return clock.GetElapsedTime(start).TotalSeconds;
        }).Order().ElementAt(Repeats / 2);
    }
}
