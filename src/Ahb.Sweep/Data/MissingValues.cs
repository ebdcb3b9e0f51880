using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Decides about data that are not finite, in their file or after the logarithm.</summary>
internal static class MissingValues
{
    public const string Refuse = "refuse";
    public const string Ignore = "ignore";

    /// <summary>The weights with 0 for each missing value. One that has the weight 0 already is no fault.</summary>
    public static double[]? LeaveOut(DataArrays arrays, double[] values, double[]? weights)
    {
        if (VectorKernels.IndexOfNonFinite(values) < 0)
        {
            return weights;
        }

        double[] kept = weights ?? [.. Enumerable.Repeat(1.0, values.Length)];
        int[] missing = [.. Enumerable.Range(0, values.Length).Where(at => kept[at] > 0 && !double.IsFinite(values[at]))];
        if (missing.Length == kept.Count(weight => weight > 0))
        {
            throw new BadSettingException(Keys.Data, $"{Describe(arrays, missing)} That leaves no data. Check the files"
                + (arrays.Settings.Find(Keys.Flat) is null ? "." : ", and that flat and dark are not swapped."));
        }

        if (missing.Length > 0 && arrays.Settings.Find(Keys.Missing)?.Text != Ignore)
        {
            throw new BadSettingException(Keys.Data, $"{Describe(arrays, missing)} To leave "
                + $"{(missing.Length == 1 ? "it" : "them")} out, add missing = \"{Ignore}\" under [data].");
        }

        Array.ForEach(missing, at => kept[at] = 0);
        return kept;
    }

    private static string Describe(DataArrays arrays, int[] missing)
    {
        var file = arrays.Settings.Find(Keys.Data)!.Input;
        int[] positions = arrays.FilePositions();
        int first = missing.MinBy(at => (positions[at] % file.Rows, positions[at]));
        return $"{Numbers.Count(missing.Length)} of the {Numbers.Count(positions.Length)} data values ({file.AsTyped}) "
            + $"{(missing.Length == 1 ? "is" : "are")} not finite"
            + $"{(arrays.Settings.Find(Keys.Flat) is null ? "" : " after the logarithm")}. The first is at "
            + $"{DataArrays.Place(positions[first], file.Rows, file.Columns)}, where {Cause(arrays, first)}.";
    }

    private static string Cause(DataArrays arrays, int at) => $"the value is {Numbers.Brief(arrays.Raw![at])}" + string.Concat(
        from key in new[] { Keys.Flat, Keys.Dark }
        let field = arrays.Field(key)
        where field is not null
        select $", {Keys.NameOf(key)} is {Numbers.Brief(field[at])}");
}
