using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Event;
using Serilog.Events;

namespace Ahb.Cluster;

/// <summary>Starts actor systems with the settings that every node shares.</summary>
public static class Node
{
    internal const string SystemName = "ahb";

    /// <summary>A system for one process. It opens no port.</summary>
    public static ActorSystem StartLocal(Config extra) => Start(extra, ActorSystemSetup.Empty);

    /// <summary>Text as a HOCON string.</summary>
    public static string Quote(string text) =>
        $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n")}\"";

    internal static ActorSystem Start(Config extra, ActorSystemSetup setup) =>
        ActorSystem.Create(SystemName, setup.And(BootstrapSetup.Create().WithConfig(Common().WithFallback(extra))));

    // Akka's own log is for diagnosis; whatever a user must know is said in plain words elsewhere.
    private static Config Common() => ConfigurationFactory.ParseString($$"""
        akka {
          loglevel = {{(Serilog.Log.IsEnabled(LogEventLevel.Debug) ? "INFO" : "OFF")}}
          loggers = ["Akka.Logger.Serilog.SerilogLogger, Akka.Logger.Serilog"]
          logger-startup-timeout = 60s
          stdout-loglevel = OFF
          stdout-logger-class = "{{typeof(SilentLogger).AssemblyQualifiedName}}"
          # At the default of 10 ms, waking up costs an idle node a few percent of a core.
          scheduler.tick-duration = 50ms
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """);

    /// <summary>Keeps Akka's start-up and shutdown lines off stdout, which carries results.</summary>
    private sealed class SilentLogger : MinimalLogger
    {
        protected override void Log(object message) => Serilog.Log.Verbose("{Message}", message);
    }
}
