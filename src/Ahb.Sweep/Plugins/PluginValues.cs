using Ahb.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Sweep;

/// <summary>What a plugin sees of a job's settings.</summary>
internal sealed class PluginValues(PluginSettings keys, Settings settings, Inputs inputs, StepRule? step = null) : ISettingValues
{
    public StepRule StepRule =>
        step ?? throw new ArgumentException("The plugin asks for a step rule, but its UsesStepRule is false.");

    public double Number(string name) => settings.Number(keys.Find(name, typeof(double)));

    public int Whole(string name) => settings.Whole(keys.Find(name, typeof(int)));

    public string Choice(string name) => settings.Text(keys.Find(name, typeof(string)));

    public bool Flag(string name) => settings.Flag(keys.Find(name, typeof(bool)));

    public Matrix<double>? Array(string name) => inputs.Of(settings, keys.Find(name, null)) switch
    {
        null => null,
        { Sparse: { } rows } array => Matrix<double>.Build.SparseFromCompressedSparseRowFormat(
            array.Rows, array.Columns, rows.Values.Length, [.. rows.Starts], [.. rows.Columns], [.. rows.Values]),
        var array => Matrix<double>.Build.DenseOfColumnMajor(array.Rows, array.Columns, array.ToColumnMajor()),
    };
}
