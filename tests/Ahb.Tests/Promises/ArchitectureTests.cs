using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace Ahb.Tests;

public sealed class ArchitectureTests
{
    [Fact]
    public void The_project_references_are_those_of_the_architecture_table()
    {
        static string Line(string project, IEnumerable<string> uses) =>
            $"{project}: {string.Join(' ', uses.Order(StringComparer.Ordinal))}";
        static IEnumerable<string> Names(string cell) =>
            cell.Split('`').Where(part => part.StartsWith("Ahb.", StringComparison.Ordinal));

        var documented = File.ReadLines(Path.Combine(Sandbox.Repository, "docs/architecture.md"))
            .Where(line => line.StartsWith("| `Ahb.", StringComparison.Ordinal))
            .Select(line => line.Split('|'))
            .Select(cells => Line(Names(cells[1]).Single(), Names(cells[3])));
        var actual = Directory.GetFiles(Path.Combine(Sandbox.Repository, "src"), "*.csproj", SearchOption.AllDirectories)
            .Select(path => Line(Path.GetFileNameWithoutExtension(path), XDocument.Load(path).Descendants("ProjectReference")
                .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value))));

        Assert.Equal(documented.Order(StringComparer.Ordinal), actual.Order(StringComparer.Ordinal));
    }

    // The build refuses a reference to a project that depends on this one, but Akka also loads types that a text names.
    // The last project is one that does use all of these, which shows that the search would find them.
    [Theory]
    [InlineData("Ahb.Solvers", "Akka System.IO System.Net", "Ahb.Cluster")]
    [InlineData("Ahb.Sweep", "Akka", "Ahb.Cluster")]
    [InlineData("Ahb.Reports", "Akka", "Ahb.Cluster")]
    [InlineData("Ahb.Reports", "OxyPlot SkiaSharp", "Ahb.Figures")]
    [InlineData("Ahb.Figures", "Akka", "Ahb.Cluster")]
    [InlineData("Ahb.Cluster", "Ahb.Cluster.Seed Ahb.Cluster.Worker", "ahb")]
    [InlineData("Ahb.Cluster", "Akka.Persistence System.Data Microsoft.AspNetCore", "Ahb.Cluster.Seed")]
    [InlineData("Ahb.Cluster.Seed", "Ahb.Cluster.Worker", "ahb")]
    [InlineData("Ahb.Cluster.Worker", "Ahb.Cluster.Seed", "ahb")]
    [InlineData("Ahb.Cluster.Worker", "Akka.Persistence System.Data", "Ahb.Cluster.Seed")]
    public void A_project_names_no_type_that_it_should_know_nothing_of(string project, string namespaces, string user)
    {
        var (named, namedByUser) = (NamesIn(project), NamesIn(user));

        Assert.All(namespaces.Split(' '), foreign =>
        {
            Assert.DoesNotContain(named, name => name.Contains(foreign, StringComparison.Ordinal));
            Assert.Contains(namedByUser, name => name.Contains(foreign, StringComparison.Ordinal));
        });
    }

    /// <summary>The namespaces of the types that an assembly uses or defines, and its string literals.</summary>
    private static List<string> NamesIn(string project)
    {
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{project}.dll")));
        var metadata = assembly.GetMetadataReader();
        List<string> names =
        [
            .. metadata.TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Namespace)),
            .. metadata.TypeDefinitions.Select(type => metadata.GetString(metadata.GetTypeDefinition(type).Namespace)),
        ];
        for (var text = metadata.GetNextHandle(default(UserStringHandle)); !text.IsNil; text = metadata.GetNextHandle(text))
        {
            names.Add(metadata.GetUserString(text));
        }

        return names;
    }
}
