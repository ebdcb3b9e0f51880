using System.Reflection;
using System.Text.RegularExpressions;

namespace Ahb.Reports;

/// <summary>A page with {{placeholders}}, which is embedded in an assembly with its styles and scripts.</summary>
public sealed partial class Template(Assembly assembly, string name)
{
    /// <summary>Makes one pass over the page, so that users' text is never searched for placeholders.</summary>
    public string Fill(Func<string, string> partOf) => Placeholder().Replace(Asset(name), found => partOf(found.Groups[1].Value));

    public string Asset(string file) => Resource(assembly, file);

    internal static string Resource(Assembly assembly, string file)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(file)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();
}
