using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The measured data and the residual that go with one solution.</summary>
internal sealed record FitThumbnails(Thumbnail Data, Thumbnail Residual, int RowStride, int ColumnStride)
{
    public int Bytes => Data.Bytes + Residual.Bytes;

    /// <summary>Null if there is nothing that can be drawn.</summary>
    public static FitThumbnails? Of(FitPictures? fit) =>
        Thumbnail.Of(fit?.Data) is { } data && Thumbnail.Of(fit!.Residual) is { } residual
            ? new(data, residual, fit.RowStride, fit.ColumnStride)
            : null;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("fit");
        json.WriteNumber("rowStride", RowStride);
        json.WriteNumber("columnStride", ColumnStride);
        foreach (var (name, picture) in new[] { ("data", Data), ("residual", Residual) })
        {
            json.WriteStartObject(name);
            picture.Write(json);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
