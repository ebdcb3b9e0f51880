namespace Ahb.Sweep;

/// <summary>A long list of numbers is shown shortened, so two different ones can look alike. This numbers them.</summary>
internal static class InputNames
{
    public static IReadOnlyList<Branch> MadeDistinct(IReadOnlyList<Branch> branches)
    {
        if (!Lookalikes(branches).Any())
        {
            return branches;
        }

        Branch[] copies = [.. branches.Select(branch => branch.Clone())];
        foreach (var alike in Lookalikes(copies).ToList())
        {
            var hashes = alike.Select(input => input.Hash).Distinct().ToList();
            foreach (var input in alike)
            {
                input.AsTyped += $" no. {hashes.IndexOf(input.Hash) + 1}";
            }
        }

        return copies;
    }

    private static IEnumerable<IEnumerable<InputReference>> Lookalikes(IEnumerable<Branch> branches) =>
        from branch in branches
        from block in branch.Methods.Prepend(branch.Shared)
        from axis in block.Axes
        from value in axis.Values
        where value.Input is not null
        group value.Input by (axis.Key, value.Input.AsTyped) into alike
        where alike.DistinctBy(input => input.Hash).Skip(1).Any()
        select alike;
}
