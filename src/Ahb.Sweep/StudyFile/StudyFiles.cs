namespace Ahb.Sweep;

/// <summary>Reads the array files that a study names, each once, and keeps how they were read.</summary>
internal sealed class StudyFiles(string folder, Inputs inputs, Faults faults)
{
    private readonly Dictionary<string, NumericArray> _arrays = [];
    private readonly List<FileReading> _readings = [];

    public string Folder => folder;

    public Inputs Inputs => inputs;

    public IReadOnlyList<FileReading> Readings => _readings;

    /// <summary>The reader's notices become warnings at this line of the study.</summary>
    public NumericArray Read(string reference, int line, bool allowsMissing = false)
    {
        // Reading it again gives the reader's own refusal, with the place.
        if (!_arrays.TryGetValue(reference, out var array) || !(allowsMissing || array.IsFinite))
        {
            var log = new ReadingLog { AllowsMissing = allowsMissing };
            _arrays[reference] = array = ArrayFile.Read(reference, folder, log);
            _readings.Add(new(reference, array, log));
            foreach (string notice in log.Notices)
            {
                faults.Notice(line, $"{reference}: {notice}");
            }

            if (log.FirstMissing is { } place)
            {
                faults.Explain(line, $"{reference}: {place}");
            }
        }

        return array;
    }
}
