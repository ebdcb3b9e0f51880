using System.Reflection;
using System.Reflection.Metadata;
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

    [Theory]
    [InlineData("Ahb.Solvers", "Akka System.IO System.Net")]
    [InlineData("Ahb.Sweep", "Akka")]
    [InlineData("Ahb.Reports", "Akka")]
    [InlineData("Ahb.Cluster", "Ahb.Cluster.Seed Ahb.Cluster.Worker Akka.Persistence")]
    [InlineData("Ahb.Cluster.Seed", "Ahb.Cluster.Worker")]
    [InlineData("Ahb.Cluster.Worker", "Ahb.Cluster.Seed Akka.Persistence System.Data")]
    public void A_project_uses_no_type_that_it_should_know_nothing_of(string project, string namespaces)
    {
        using var assembly = new PEReader(File.OpenRead(Assembly.Load(project).Location));
        var metadata = assembly.GetMetadataReader();
        string[] used =
            [.. metadata.TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Namespace))];

        Assert.Contains("System", used);
        Assert.All(namespaces.Split(' '), foreign =>
            Assert.DoesNotContain(used, name => name.StartsWith(foreign, StringComparison.Ordinal)));
    }
}
