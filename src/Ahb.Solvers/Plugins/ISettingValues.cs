using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers;

/// <summary>The values that a plugin's settings have in one job. Plugins call this and don't implement it.</summary>
public interface ISettingValues
{
    /// <summary>The step rule of a method that <see cref="IMethodPlugin.UsesStepRule"/>.</summary>
    StepRule StepRule { get; }

    /// <summary>The value of a <see cref="Setting.Number"/>.</summary>
    double Number(string name);

    /// <summary>The value of a <see cref="Setting.Whole"/>.</summary>
    int Whole(string name);

    /// <summary>The value of a <see cref="Setting.Choice"/>.</summary>
    string Choice(string name);

    /// <summary>The value of a <see cref="Setting.Flag"/>.</summary>
    bool Flag(string name);

    /// <summary>
    /// A copy of a <see cref="Setting.Array"/>, or null if the study names no file. A problem can also ask for the
    /// study's "truth" and "data", to take its size from them. A vector is one column.
    /// </summary>
    Matrix<double>? Array(string name);
}
