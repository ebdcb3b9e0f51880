using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A common mistake in describing a scan.</summary>
/// <param name="Key">The key to look at.</param>
/// <param name="Message">The cause and the remedy.</param>
/// <param name="Corrected">The scan without the mistake.</param>
internal sealed record ScanMistake(string Key, string Message, MeasuredScan Corrected)
{
    /// <summary>Whether the settings alone make it likely, so that only a clearly worse fit rules it out.</summary>
    public bool IsLikely { get; init; }

    /// <summary>
    /// For one that the data show in another way too: if nothing else is found, it counts when the correction leaves less than
    /// this share of the misfit.
    /// </summary>
    public double LastResortBelow { get; init; }

    /// <summary>Turns the corrected scan's misfit into a share of the uncorrected data.</summary>
    public double MisfitScale { get; init; } = 1;
}

/// <summary>The mistakes that a study could have made.</summary>
internal sealed class ScanMistakes(MeasuredScan scan, Settings settings, GivenKeys given)
{
    private const double TurnInRadians = 6.3;

    private readonly ScanGeometry _geometry = scan.Geometry;

    public IEnumerable<ScanMistake> OfSettings() => new[] { Radians(), DetectorInFront() }.OfType<ScanMistake>();

    public IEnumerable<ScanMistake> OfData() =>
        new[] { Transmission(), Degrees(), Rotation(), Turn(), Layout(), SmallImage() }.OfType<ScanMistake>();

    /// <summary>Null if the sinogram agrees with the study's centre or does not tell one, or if the study seeks it.</summary>
    public ScanMistake? Centre()
    {
        // A centre that the user states has often been found by another program, which differs by up to a ray.
        double allowed = States(Keys.Center) ? 1.5 : 0.35, used = _geometry.Center!.Value;
        return given.Axes.GetValueOrDefault(Keys.Center)?.Values is [_, _, ..] or [{ Text: ScanCenter.Auto }]
            || CenterSearch.Find(scan.Values, scan.Weights, _geometry) is not { } found
            || Math.Abs(found.Ray - used) <= 0.2
            ? null
            : new(Keys.Center, $"The sinogram puts the centre of rotation at ray {Numbers.Exact(found.Ray)}, and the study at "
                + $"{Numbers.Exact(used)}. Under [problem], write center = \"auto\", or that number.",
                scan with { Geometry = _geometry with { Center = found.Ray } })
            {
                LastResortBelow = Math.Abs(found.Ray - used) > Math.Max(allowed, 4 * found.Uncertainty) ? 1.02
                    : States(Keys.Center) ? 0 : 0.87,
            };
    }

    private static double[] Transposed(double[] values, int rows) =>
        [.. Enumerable.Range(0, values.Length).Select(at => values[(at % rows * (values.Length / rows)) + (at / rows)])];

    private bool States(string key) => given.Axes.ContainsKey(key);

    private ScanMistake? Radians() =>
        States(Keys.Angles) && !States(Keys.AngleUnit) && _geometry.Angles.Distinct().Skip(2).Any()
        && _geometry.Angles.All(angle => Math.Abs(angle) <= 2 * TurnInRadians)
        && _geometry.Angles.Max() - _geometry.Angles.Min() is <= TurnInRadians and var span
            ? new(Keys.Angles, $"All views lie within {Numbers.Brief(span)} degrees, so the angles are probably radians. "
                + "Under [problem], add angle_unit = \"radians\", or \"degrees\" if that is meant.",
                scan.WithAngles(double.RadiansToDegrees))
            { IsLikely = true }
            : null;

    private ScanMistake? Degrees() => settings.Find(Keys.AngleUnit)?.Text == "radians"
        ? new(Keys.AngleUnit, "The angles are probably degrees. Remove angle_unit.", scan.WithAngles(double.DegreesToRadians))
        : null;

    private ScanMistake? DetectorInFront() =>
        _geometry is { Kind: ScanKind.FanFlat, SourceDistance: { } source, DetectorDistance: { } detector } && detector < source
            ? new(Keys.DetectorDistance, $"detector_distance = {Numbers.Exact(detector)} puts the detector in front of the "
                + $"object, since it counts from the source, which is {Numbers.Exact(source)} from the centre. If it was "
                + $"measured from the centre, write detector_distance = {Numbers.Exact(Numbers.Round(source + detector, 12))}.",
                scan with { Geometry = _geometry with { DetectorDistance = source + detector } })
            { IsLikely = true }
            : null;

    // Line integrals are smallest beside the object, and counts are largest there.
    private ScanMistake? Transmission()
    {
        double MeanOver(Func<int, bool> rays) => scan.Values.Where((_, at) => scan.Weights[at] > 0 && rays(at % scan.Rays))
            .DefaultIfEmpty().Average();
        double open = MeanOver(ray => Math.Min(ray, scan.Rays - 1 - ray) <= scan.Rays / 50), mean = MeanOver(_ => true);
        if (States(Keys.Flat) || !(open > mean && mean > 0))
        {
            return null;
        }

        double[] weights = [.. scan.Weights.Select((weight, at) => scan.Values[at] > 0 ? weight : 0)];
        double[] values = [.. scan.Values.Select(value => value > 0 ? -PortableMath.Log(value / open) : 0)];
        var range = Space.Euclidean(values.Length);
        return new(Keys.Data, "The data are largest beside the object, so they are probably transmission or counts, and not "
            + "line integrals. Under [data], add flat with the open beam's value or file, which takes -log(y / flat). The outer "
            + $"rays suggest flat = {Numbers.Exact(Numbers.Round(open, 3))}.", new(_geometry, values, weights))
        {
            MisfitScale = mean * range.Norm(values) / range.Norm(scan.Values),
        };
    }

    // With parallel rays the other sense only mirrors the image, and fits as well.
    private ScanMistake? Rotation() => _geometry.Kind == ScanKind.Parallel ? null
        : new(States(Keys.Angles) ? Keys.Angles : Keys.Views, "The scan probably turns the other way, or its rays are in the "
            + "opposite order. Under [problem], give angles with the opposite sign; they count counterclockwise.",
            scan.WithAngles(angle => -angle));

    private ScanMistake? Turn() => _geometry.Kind != ScanKind.Parallel || States(Keys.Angles) ? null
        : new(Keys.Views, "The views probably cover a full turn, and views alone means half a turn of parallel rays. Under "
            + $"[problem], write angles = {{ from = 0, to = {Numbers.Exact(Numbers.Round(360 - (360.0 / scan.Views), 10))}, "
            + $"count = {scan.Views} }} in its place.", scan.WithAngles(angle => 2 * angle));

    private ScanMistake? Layout()
    {
        var file = settings.Find(Keys.Data)!.Input;
        if (file.Columns == 1 || file.Rows == file.Columns)
        {
            string other = settings.Find(Keys.Layout)?.Text == Sinogram.Layouts[0] ? Sinogram.Layouts[1] : Sinogram.Layouts[0];
            return new(Keys.Layout, file.Columns == 1
                ? "The data are probably stored ray by ray, and a vector must go view by view. Give them as a table, whose "
                    + "layout is then found from its shape."
                : $"The sinogram is probably the other way round. Under [data], write layout = \"{other}\".",
                new(_geometry, Transposed(scan.Values, scan.Rays), Transposed(scan.Weights, scan.Rays)));
        }

        var swapped = _geometry with
        {
            Angles = ScanGeometry.EqualAngles(_geometry.Kind, scan.Rays),
            Rays = scan.Views,
            Center = (scan.Views - 1) / 2.0,
        };
        return States(Keys.Angles) ? null : new(Keys.Views, $"The sinogram's layout is probably the other way round, with "
            + $"{scan.Rays} views of {scan.Views} rays. Correct views, rays or layout.",
            new(swapped, Transposed(scan.Values, scan.Views), Transposed(scan.Weights, scan.Views)));
    }

    private ScanMistake? SmallImage()
    {
        double seen = scan.Rays * _geometry.RaySpacing!.Value
            * (_geometry.Kind == ScanKind.FanFlat ? _geometry.SourceDistance!.Value / _geometry.DetectorDistance!.Value : 1);
        bool canWiden = _geometry.Kind == ScanKind.Parallel
            || (_geometry.Kind == ScanKind.FanFlat && seen < _geometry.SourceDistance);
        return !canWiden || seen < 1.1 * scan.Width ? null
            : new(Keys.Size, $"The object probably reaches beyond the image, which is {Numbers.Brief(scan.Width)} wide where the "
                + $"detector sees {Numbers.Brief(seen)}. Under [problem], raise size; or write ray_spacing = "
                + $"{Numbers.Exact(Numbers.Round(_geometry.RaySpacing.Value, 6))} and pixel_size = "
                + $"{Numbers.Exact(Numbers.Round(seen / _geometry.Size, 4))}.",
                scan with { Geometry = _geometry with { PixelSize = seen / _geometry.Size } });
    }
}
