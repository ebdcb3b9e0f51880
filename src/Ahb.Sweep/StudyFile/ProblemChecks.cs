namespace Ahb.Sweep;

/// <summary>Checks that each problem of a study fits in memory and that its arrays fit the problem.</summary>
internal sealed class ProblemChecks(Catalog catalog, Inputs inputs, Faults faults, GivenKeys given)
{
    public void Check(Block shared)
    {
        // Backwards, so that a rising range of sizes shows its largest first.
        var problems = shared.Combinations(key => PreparedProblem.DependsOn(key) || key == Keys.Direction).Reverse();
        foreach (var settings in problems)
        {
            var kind = catalog.ProblemOf(settings);
            try
            {
                kind.Check(settings, inputs);
            }
            catch (BadSettingException fault)
            {
                faults.Add(given.LineOf(fault.Key), fault.Message);
                continue;
            }

            var size = kind.Measure(kind.Complete(settings), inputs);
            if (!FitsInMemory(size))
            {
                return;
            }

            CheckLength(settings, Keys.Truth, size.Unknowns, "unknowns");
            CheckLength(settings, Keys.Initial, size.Unknowns, "unknowns");
            CheckLength(settings, Keys.Direction, size.DataLength, "data values");
            if (inputs.Of(settings, Keys.Direction)?.ToColumnMajor().All(value => value == 0) == true)
            {
                faults.Add(given.LineOf(Keys.Direction), "direction is all zeros. Give a vector that has a length.");
            }
        }
    }

    private bool FitsInMemory(ProblemSize size)
    {
        double needed = size.OperatorBytes + size.BytesPerRun;
        if (needed > Machine.MemoryBytes)
        {
            faults.Add(given.LineOf(size.SizeKey), $"The problem needs about {Numbers.Bytes(needed)} of memory, and "
                + $"this machine has {Numbers.Bytes(Machine.MemoryBytes)}. Lower {Keys.NameOf(size.SizeKey)}.");
        }

        return needed <= Machine.MemoryBytes;
    }

    private void CheckLength(Settings settings, string key, double wanted, string what)
    {
        if (inputs.Of(settings, key) is { } array && array.Length != wanted)
        {
            faults.Add(given.LineOf(key), $"{Keys.NameOf(key)} has {array.Length} values, but the problem has "
                + $"{Numbers.Exact(wanted)} {what}. Give an array of that size.");
        }
    }
}
