using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ahb.Cluster.Tests;

/// <summary>Runs the compose file's own commands and health checks, with network namespaces in place of containers.</summary>
public class ComposeTests
{
    private static readonly string Compose = File.ReadAllText(Path.Combine(Sandbox.Repository, "docker", "compose.yaml"));

    [Fact]
    public void One_service_builds_the_image_and_Docker_makes_no_folder()
    {
        Assert.Matches(@"\n  seed:\n(    .*\n)*    build:", Compose);
        Assert.Single(Regex.Matches(Compose, "build:"));
        Assert.Matches(@"source: \./studies.*create_host_path: false", Compose);
    }

    [SlowFact]
    public void The_services_find_each_other_become_healthy_and_run_a_study()
    {
        using var network = new Network("db", "seed", "worker", "client");
        using var postgres = new Postgres(network.On("db"), $"{network.AddressOf("db")}:5432");
        using var lab = new Lab();
        lab.Sandbox.Environment["PGPASSWORD"] = Postgres.Password;
        lab.Sandbox.Environment["PATH"] = $"{Path.GetDirectoryName(Sandbox.Tool)}:{Environment.GetEnvironmentVariable("PATH")}";
        Child Start(string host, params string[] command) => lab.Sandbox.StartProgram([.. network.On(host), .. command]);
        Child CheckHealth(string host) => Start(host, "sh", "-c", ListOf(host, "test")[1].Replace("$$", "$"));

        Start("seed", ["ahb", .. ListOf("seed", "command")]).Says("Listening on seed:2552");
        CheckHealth("seed").Succeeds();
        CheckHealth("worker").EndsWith(1);
        Start("worker", ["ahb", .. ListOf("worker", "command")]);

        lab.Finish(Start("client", "ahb", "run", "s.toml", "--cluster", "seed:2552"));
        CheckHealth("worker").Succeeds();
    }

    private static string[] ListOf(string service, string key) =>
        JsonSerializer.Deserialize<string[]>(
            Regex.Match(Compose, $@"\n  {service}:\n(?:.*\n)*? +{key}: (\[.*\])").Groups[1].Value)!;
}
