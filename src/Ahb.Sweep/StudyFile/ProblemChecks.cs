namespace Ahb.Sweep;

/// <summary>Checks that each problem of a study fits in memory and that its arrays fit the problem.</summary>
internal sealed class ProblemChecks(Catalog catalog, Inputs inputs, Faults faults, GivenKeys given, bool solvesHere)
{
    // The workers' memory is unknown, but a mistyped size is still refused.
    private const double LargestWorkerBytes = 1L << 40;

    private static readonly string[] ArrayKeys = [Keys.Truth, Keys.Initial, Keys.Data, Keys.Direction];

    private readonly ModelCheck _model = new(inputs, given);

    /// <summary>Notes each fault and doubt. The branch keeps the doubts too, for the report.</summary>
    /// <returns>Whether the branch has problems, and all of them are without fault.</returns>
    public bool Check(Branch branch)
    {
        // Backwards, so that a rising range of sizes shows its largest first.
        var problems = branch.Shared.Combinations(key => PreparedProblem.DependsOn(key) || key == Keys.Direction).Reverse();
        var (passed, failed) = (0, 0);
        foreach (var asGiven in problems)
        {
            var kind = catalog.ProblemOf(asGiven);
            if (!faults.Passes(given, () => kind.Check(asGiven, inputs, given)))
            {
                failed++;
                continue;
            }

            var settings = kind.Complete(asGiven);
            var size = ReduceKey.Measure(kind, settings, inputs);
            if (!faults.Passes(given, () => ReduceKey.Check(kind, settings, inputs, size))
                || !FitsInMemory(size, ReduceKey.IsOn(kind, settings)))
            {
                return false;
            }

            _ = CheckArrays(branch, kind, settings, size) ? passed++ : failed++;
        }

        return passed > 0 && failed == 0;
    }

    private bool CheckArrays(Branch branch, ProblemKind kind, Settings settings, ProblemSize size)
    {
        string[] arrays = [.. ArrayKeys.Where(key => settings.Find(key) is not null)];
        if (arrays.Count(key => faults.Passes(given, () => CheckArray(kind, settings, key, size))) < arrays.Length)
        {
            return false;
        }

        if (!faults.Passes(given, () => CheckData(branch, kind, settings, size)))
        {
            return false;
        }

        Note(branch, kind.Doubt(settings, given));
        Note(branch, CanBuildHere(size) ? TruthFit.Doubt(kind, settings, inputs, branch.Shared) : null);
        return true;
    }

    private void CheckData(Branch branch, ProblemKind kind, Settings settings, ProblemSize size)
    {
        var arrays = new DataArrays(kind, settings, inputs, (int)size.DataLength);
        var data = CorrectedData.Of(arrays);
        var calibration = kind.Calibrate(settings, inputs, data);
        Note(branch, calibration.Doubt);
        foreach (var doubt in DataDoubts.Of(arrays, data))
        {
            Note(branch, doubt);
        }

        if (data.Weights is { } weights && inputs.Of(settings, Keys.Direction) is { } direction
            && kind.Arrange(Keys.Direction, direction, settings, inputs).Zip(weights.Factors).All(at => at is (0, _) or (_, 0)))
        {
            throw new BadSettingException(Keys.Direction, "direction is 0 wherever weights is not. Give one that has a length.");
        }

        foreach (var cause in _model.CausesIn(branch.Shared, kind, calibration.Settings, data, CanBuildHere(size)))
        {
            Note(branch, cause);
            branch.IsDiagnosed = true;
        }
    }

    private bool CanBuildHere(ProblemSize size) => solvesHere || size.OperatorBytes < Machine.MemoryBytes / 2;

    private void Note(Branch branch, (string Key, string Message)? doubt)
    {
        if (doubt is var (key, message) && !branch.Doubts.Contains(message))
        {
            faults.Warn(given.LineOf(key), message);
            branch.Doubts.Add(message);
        }
    }

    private static string Describe(string key, Settings settings, NumericArray array) =>
        (key == Keys.Data ? "The data" : Keys.NameOf(key))
        + $" ({settings.Find(key)!.Display}) {(key == Keys.Data ? "have" : "has")} "
        + $"{array.Length} values{(array.Columns > 1 ? $" as {array.Shape}" : "")}";

    private bool FitsInMemory(ProblemSize size, bool isReduced)
    {
        double needed = size.OperatorBytes + size.BytesPerRun;
        double available = solvesHere ? Machine.MemoryBytes : LargestWorkerBytes;
        if (needed > available)
        {
            string remedy = size.SizeKey is Keys.File or Keys.Problem
                ? "Use a smaller one"
                : $"Lower {Keys.NameOf(size.SizeKey)}";
            faults.Add(given.LineOf(size.SizeKey), $"The problem needs about {Numbers.Bytes(needed)} of memory, and "
                + $"{(solvesHere ? "this machine has" : "the limit is")} {Numbers.Bytes(available)}. {remedy}"
                + (isReduced ? ", or remove reduce, which stores every entry once more." : "."));
        }

        return needed <= available;
    }

    private void CheckArray(ProblemKind kind, Settings settings, string key, ProblemSize size)
    {
        var array = inputs.Of(settings, key)!;
        bool isSolution = key is Keys.Truth or Keys.Initial;
        double wanted = isSolution ? size.Unknowns : size.DataLength;
        if (array.Length != wanted)
        {
            throw new BadSettingException(
                key, $"{Describe(key, settings, array)}, but {size.Description} has {Numbers.Exact(wanted)} "
                + $"{(isSolution ? "unknowns" : "data values")}. "
                + (array.Rows == wanted
                    ? "To use one column of a table, add #name or #number to the file's name."
                    : "Give an array of that size."));
        }

        if (isSolution && array.Columns > 1 && array.Rows != size.Rows)
        {
            throw new BadSettingException(key, $"{Describe(key, settings, array)}, but the unknown is "
                + $"{Numbers.Exact(size.Rows)} x {Numbers.Exact(size.Columns)}. Transpose or reshape it.");
        }

        if (kind.Arrange(key, array, settings, inputs).All(value => value == 0) && key == Keys.Direction)
        {
            throw new BadSettingException(key, "direction is all zeros. Give a vector that has a length.");
        }
    }
}
