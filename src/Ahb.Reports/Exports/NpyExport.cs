using System.Runtime.InteropServices;
using System.Text;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A solution as a NumPy .npy file, in the image's own shape.</summary>
internal static class NpyExport
{
    private const int HeaderBytes = 118;

    public static byte[] Bytes(Picture picture)
    {
        string shape = picture.Columns == 1 ? $"({picture.Rows},)" : $"({picture.Rows}, {picture.Columns})";
        string order = picture.Columns == 1 ? "False" : "True";
        string header = $"{{'descr': '<f8', 'fortran_order': {order}, 'shape': {shape}, }}".PadRight(HeaderBytes - 1) + "\n";
        var values = MemoryMarshal.AsBytes<double>(picture.Values.ToArray());
        return [0x93, .. "NUMPY"u8, 1, 0, HeaderBytes, 0, .. Encoding.ASCII.GetBytes(header), .. values];
    }
}
