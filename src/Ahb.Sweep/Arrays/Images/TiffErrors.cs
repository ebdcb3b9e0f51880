using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace Ahb.Sweep;

/// <summary>Keeps what the TIFF library would print. Its handler serves the whole process.</summary>
internal sealed class TiffErrors : TiffErrorHandler
{
    private static readonly ThreadLocal<string?> Last = new();

    /// <summary>Starts a new file.</summary>
    public static void Listen()
    {
        Tiff.SetErrorHandler(new TiffErrors());
        Last.Value = null;
    }

    public static BadInputException Failure() => new("The file is truncated, damaged, or uses a part of TIFF that is not read"
        + $"{(Last.Value is { } cause ? $": {ArrayFaults.Quote(cause)}" : "")}. Copy it again, or save it without compression.");

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
        Last.Value = string.Format(CultureInfo.InvariantCulture, format, args).Replace("TIFF: ", "");

    // Warnings are about tags that the library does not know, of which cameras write many.
    public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
    {
    }
}
