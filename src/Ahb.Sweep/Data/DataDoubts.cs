namespace Ahb.Sweep;

/// <summary>What may have been meant otherwise in a [data] table that passed its checks.</summary>
internal static class DataDoubts
{
    // Dead pixels are a few in a thousand. Far more mean a wrong field, or data that are no counts.
    private const double MostMissingShare = 0.2;

    public static IEnumerable<(string Key, string Message)> Of(DataArrays arrays, CorrectedData data)
    {
        if (data.Values is not { } values)
        {
            yield break;
        }

        int missing = (data.Weights?.LeftOut ?? 0) - (arrays.Weights()?.Count(weight => weight == 0) ?? 0);
        if (arrays.Settings.Find(Keys.Flat) is not null && missing > MostMissingShare * values.Length)
        {
            yield return (Keys.Missing, $"{Numbers.Count(missing)} of the {Numbers.Count(values.Length)} data values are not "
                + "finite after the logarithm, and are left out. Check flat and dark, and that the data are raw counts.");
        }

        foreach (string key in new[] { Keys.Flat, Keys.Dark }.Where(key => HasAFrameForEachView(arrays, key)))
        {
            yield return (key, $"{Keys.NameOf(key)} ({arrays.Name(key)}) has as many frames as the scan has views, and they are "
                + "averaged. To give each view its own frame, save them as one vector, view after view.");
        }
    }

    private static bool HasAFrameForEachView(DataArrays arrays, string key) => arrays.Rays is not null
        && arrays.Settings.Find(key)?.Input is { Columns: > 1 } field && (long)field.Rows * field.Columns == arrays.Raw!.Length;
}
