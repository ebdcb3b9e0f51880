using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class BlurKind : ProblemKind
{
    private const int UsualSide = 256;

    // The extended image and its transform must each fit in one array.
    private const long MostPixels = 1 << 28;

    private static readonly string[] ImageKeys = [Keys.Data, Keys.Truth, Keys.Initial];

    private static readonly KeySpec Psf =
        new("problem.psf", new InputRule { KeepsRow = true }, "The kernel, used as it is, in place of width");

    private static readonly KeySpec Width = new(
        "problem.width",
        new NumberRule("a number of pixels from 0.01 to 100,000", x => x is >= 0.01 and <= 100_000),
        "The standard deviation of a Gaussian kernel, in pixels")
    {
        Default = 2,
    };

    private static readonly KeySpec Boundary =
        new("problem.boundary", new ChoiceRule("periodic", "zero", "reflect"), "What lies beyond the image's edge")
        {
            Default = "reflect",
        };

    private static readonly KeySpec Shape = new(Keys.Shape, new ShapeRule(), "The image's size")
    {
        DefaultInWords = $"the data's or truth's, else {UsualSide} x {UsualSide}",
    };

    public override string Name => "blur";

    public override string Help => "Deblurring of an image or a signal, with a Gaussian or a kernel from a file";

    public override IReadOnlyList<KeySpec> OwnKeys => [Psf, Width, Boundary, Shape];

    public override void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        if (!block.TakeEither(Psf, Width))
        {
            block.Take(Width, defaults);
        }

        block.Take(Boundary, defaults);
        block.Take(Shape, defaults);
    }

    /// <summary>The first image among the study's arrays gives the shape, or else the first signal.</summary>
    public override Settings Complete(Settings settings)
    {
        var array = ImageKeys.Select(key => settings.Find(key)?.Input).OrderBy(input => input?.Columns > 1 ? 0 : 1)
            .FirstOrDefault(input => input is not null);
        return settings.WithDefault(Shape, ShapeRule.Format(array?.Rows ?? UsualSide, array?.Columns ?? UsualSide));
    }

    public override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        settings = Complete(settings);
        var (rows, columns) = ShapeOf(settings);
        if ((long)rows * columns > MostPixels)
        {
            throw new BadSettingException(Shape, $"The image has {rows} x {columns} pixels, and a blur can have "
                + $"{Numbers.Count(MostPixels)}. Use a smaller one.");
        }

        if (inputs.Of(settings, Keys.Truth) is { Columns: > 1 } truth && inputs.Of(settings, Keys.Data) is { Columns: > 1 } data
            && truth.Shape != data.Shape)
        {
            throw new BadSettingException(Keys.Data, $"The data ({settings.Find(Keys.Data)!.Display}) are {data.Shape} and the "
                + $"truth ({settings.Find(Keys.Truth)!.Display}) is {truth.Shape}, but a blur keeps an image's shape. "
                + $"{(truth.Rows == data.Columns && truth.Columns == data.Rows ? "Transpose" : "Crop")} one of them.");
        }

        if (inputs.Of(settings, Psf) is { } psf)
        {
            CheckPsf(settings, inputs, psf);
        }
    }

    public override (string Key, string Message)? Doubt(Settings settings, GivenKeys given) =>
        ShapeOf(settings).Columns > 1 && Array.Find(ImageKeys, key => settings.Find(key)?.Input.Columns == 1) is { } flat
            ? (flat, $"{settings.Find(flat)!.Display} is a vector, and is taken as an image stacked by columns, as in MATLAB. "
                + "If it is from NumPy's ravel(), save the image itself.")
            : null;

    public override bool HasNegativeEntries(Settings settings, Inputs inputs) =>
        KernelOf(Complete(settings), inputs).HasNegativeWeights;

    public override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        var (rows, columns) = ShapeOf(settings);
        var kernel = KernelOf(settings, inputs);
        var plan = BlurPlan.Fastest(kernel);
        string sizeKey = Array.Exists(ImageKeys, key => settings.Find(key) is not null) ? Keys.Problem : Keys.Shape;
        return new(rows, columns, (double)rows * columns, kernel.Bytes + plan.TableBytes, sizeKey)
        {
            Description = $"the blur of {rows} x {columns} pixels",
            WorkspaceBytes = (double)sizeof(double) * plan.ScratchLength,
        };
    }

    public override double WorkPerIteration(Settings settings) => 20.0 * ShapeOf(settings).Rows * ShapeOf(settings).Columns;

    public override Problem Build(Settings settings, Inputs inputs) => new(new BlurOperator(KernelOf(settings, inputs)));

    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs)
    {
        var (rows, columns) = ShapeOf(settings);
        return array.Columns == 1 || array.Rows == rows
            ? array.ToColumnMajor()
            : throw new BadSettingException(key, $"{settings.Find(key)!.Display} is {array.Shape}, but the image is "
                + $"{rows} x {columns}. {(array.Columns == rows ? "Transpose" : "Reshape")} it, or correct shape.");
    }

    public override Picture Truth(Settings settings)
    {
        var (rows, columns) = ShapeOf(settings);
        return Picture.Of(TestCard.Draw(rows, columns), rows);
    }

    private static (int Rows, int Columns) ShapeOf(Settings settings) => ShapeRule.Parse(settings.Text(Shape));

    private static BlurKernel KernelOf(Settings settings, Inputs inputs)
    {
        var (rows, columns) = ShapeOf(settings);
        var boundary = Enum.Parse<BlurBoundary>(settings.Text(Boundary), ignoreCase: true);
        return inputs.Of(settings, Psf) is { } psf
            ? BlurKernel.Of(psf.ToColumnMajor(), columns == 1 ? (int)psf.Length : psf.Rows, rows, columns, boundary)
            : BlurKernel.Gaussian(settings.Number(Width), rows, columns, boundary);
    }

    private static void CheckPsf(Settings settings, Inputs inputs, NumericArray psf)
    {
        var (rows, columns) = ShapeOf(settings);
        double largest = (psf.Sparse?.Values ?? psf.ToColumnMajor()).Select(Math.Abs).DefaultIfEmpty().Max();
        string? fault =
            largest == 0 ? "is all zeros. Check the file."
            : psf.Length > MostPixels ? $"is {psf.Shape}, which is too large. Cut it to the part that is not zero."
            : !NumberRule.Scale.Accepts(largest)
                ? $"has {Numbers.Brief(largest)} as its largest magnitude. Scale it, so that it sums to about 1."
            : columns == 1 && psf.Rows > 1 && psf.Columns > 1
                ? $"is {psf.Shape}, but the unknown is a signal of {rows} values. Give a kernel of one row or column, or "
                    + "the image with its rows and columns."
            : KernelOf(settings, inputs).NonZeros == 0
                ? $"blurs every image of {rows} x {columns} pixels to zero with this boundary. Its origin must be in its middle."
            : null;
        if (fault is not null)
        {
            throw new BadSettingException(Psf, $"psf ({settings.Find(Psf)!.Display}) {fault}");
        }
    }
}
