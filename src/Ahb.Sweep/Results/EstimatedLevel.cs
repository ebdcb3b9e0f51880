namespace Ahb.Sweep;

/// <summary>A pilot run's estimate of the noise, and what it says of the model.</summary>
public sealed partial class EstimatedLevel
{
    /// <summary>A share of the data's norm beyond which a misfit is far more likely than noise.</summary>
    public const double LargestPlausibleShare = 0.4;

    // Real scans with the right geometry reach 0.3, and with a wrong centre 0.98.
    private const double StrongCorrelation = 0.8;

    // So small a residual may well be smooth, and harms nothing.
    private const double NegligibleShare = 1e-3;

    public const string NotSettled = "The pilot run did not settle, so the estimated noise level may be far off. Either it "
        + "converges too slowly, or the model can fit nearly all of the noise.";

    /// <summary>The level as a share of the data's norm.</summary>
    public double Share => DataNorm > 0 ? Delta / DataNorm : 0;

    /// <summary>Such as "5.71, or 0.0227 of the data's norm".</summary>
    public string InWords => $"{Numbers.Brief(Delta)}, or {Numbers.Brief(Share)} of the data's norm";

    /// <summary>Why the model does not seem to fit the data; null if nothing says so.</summary>
    public string? Misfit =>
        Share > LargestPlausibleShare
            ? $"the best fit that was found misses them by {Numbers.Brief(Share)} of their norm, which is too much for noise"
        : IsSettled && Share > NegligibleShare && ResidualCorrelation > StrongCorrelation
            ? $"the best fit misses them by {Numbers.Brief(Share)} of their norm, and its neighbouring residuals have a "
                + $"correlation of {Numbers.Brief(ResidualCorrelation)}, where independent noise has none"
        : null;

    /// <summary>The usual reasons for a misfit, where no trial has singled one out.</summary>
    public static string WhatToCheck(Settings settings) => "Check " + settings.Text(Keys.Problem) switch
    {
        "tomography" => "center, angles and angle_unit, the distances, pixel_size and ray_spacing, layout and flat",
        "blur" => "psf or width, boundary, and the data's offset",
        "matrix" => "the matrix, and the data's order, unit and offset",
        _ => "the problem's settings, and the data's order, unit and offset",
    } + (settings.Text(Keys.Regularizer) == QuadraticKind.Named ? "." : ", and that the regularizer admits the solution.");
}
