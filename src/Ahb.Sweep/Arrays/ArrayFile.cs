using System.Globalization;

namespace Ahb.Sweep;

/// <summary>Reads the array that a study names.</summary>
public static class ArrayFile
{
    /// <summary>Reads numbers separated by white space. The path is relative to the folder.</summary>
    public static NumericArray Read(string reference, string folder)
    {
        string path = Path.Combine(folder, reference);
        if (!File.Exists(path))
        {
            throw new BadInputException($"There is no file '{path}'. Paths are relative to the study file.");
        }

        double[] values = [.. TextFile.Decode(File.ReadAllBytes(path))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select((word, index) =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value)
                    ? value
                    : throw new BadInputException($"{path}: value {index + 1} is '{word}'. Write a finite number."))];
        return NumericArray.Dense(values.Length, 1, values);
    }
}
