using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Where a report's figures came from.</summary>
internal static class Provenance
{
    public static string Of(StudyResults results)
    {
        var study = results.Study;
        var nodes = results.Results.Select(run => run.Node).OfType<NodeInfo>().CountBy(node => node)
            .OrderBy(node => node.Key.Name, StringComparer.Ordinal)
            .Select(node =>
                new[] { node.Key.Name, Numbers.Count(node.Value), node.Key.Processor, node.Key.Version, node.Key.Runtime });
        var inputs = study.Axes.SelectMany(axis => axis.Values
            .Where(value => value.Input is not null)
            .Select(value => new[] { axis.Key, value.Input.AsTyped, value.Input.Hash[..16] }));
        return $"<p>Written by ahb {Html.Text(Machine.Version)}. The results have numerics version "
            + $"{study.Definition.NumericsVersion}.</p>\n"
            + Html.Table(["node", "jobs", "processor", "ahb", "runtime"], nodes)
            + Html.Table(["setting", "input", "hash of its values"], inputs)
            + $"<pre>{Html.Text(study.Definition.Text)}</pre>";
    }
}
