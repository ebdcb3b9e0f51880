namespace Ahb.Sweep;

/// <summary>What TIFF and PNG files can both have that is left out.</summary>
internal static class ImageNotices
{
    public const string Turned = "The file asks viewers to turn or mirror the image. It was read as it is stored. "
        + "If that is not meant, mirror it with a slice such as [::-1, :], or save it upright.";

    public const string Transparent = "The image has transparency. That was left out, so such pixels have the values that lie "
        + "under them. If those are not meant, save the image on a background.";
}
