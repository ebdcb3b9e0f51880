using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A solution as a NumPy .npy file, in the image's own shape.</summary>
public static class NpyExport
{
    public static byte[] Bytes(Picture picture) => ArrayWriter.Npy(picture.Rows, picture.Columns, picture.Values.ToArray());
}
