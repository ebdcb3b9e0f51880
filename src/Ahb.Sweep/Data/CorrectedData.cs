using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>What [data] makes of its files, in the operator's order.</summary>
/// <param name="Values">The measured data, with 0 wherever the weight is 0. Null if the data are simulated.</param>
/// <param name="Weights">Null if the study states none and no value is missing.</param>
internal sealed record CorrectedData(double[]? Values, DataWeights? Weights)
{
    /// <summary>Throws a <see cref="BadSettingException"/> if the arrays do not fit, or leave no data.</summary>
    public static CorrectedData Of(DataArrays arrays)
    {
        double[]? weights = arrays.Weights();
        if (weights?.All(weight => weight == 0) == true)
        {
            throw new BadSettingException(Keys.Weights, "weights is all zeros, which leaves no data. Give 1 to those to use.");
        }

        if (arrays.Raw is not { } raw)
        {
            return new(null, weights is null ? null : new(weights));
        }

        double[] values = Corrected(raw, arrays.Field(Keys.Flat), arrays.Field(Keys.Dark));
        weights = MissingValues.LeaveOut(arrays, values, weights);
        var data = new CorrectedData(values, weights is null ? null : new(weights));
        data.Weights?.ClearLeftOut(values);
        return data;
    }

    private static double[] Corrected(double[] raw, double[]? flat, double[]? dark)
    {
        var values = new double[raw.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double offset = dark?[i] ?? 0;
            values[i] = flat is null ? raw[i] - offset : Attenuation(raw[i] - offset, flat[i] - offset);
        }

        return values;
    }

    // Two negative counts have a positive ratio, which means nothing.
    private static double Attenuation(double count, double open) =>
        open > 0 && count / open is > 0 and < double.PositiveInfinity and var share ? 0 - PortableMath.Log(share) : double.NaN;
}
