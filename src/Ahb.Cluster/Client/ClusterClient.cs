using System.Diagnostics;
using Ahb.Sweep;
using Akka.Actor;
using Serilog;

namespace Ahb.Cluster;

/// <summary>A command's connection to a cluster. It follows the coordinator through restarts and hand-overs.</summary>
public sealed class ClusterClient : IAsyncDisposable
{
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly Probe _probe;

    // Never changed in place, since a command and its live page may look for the coordinator at once.
    private HostPort[] _seeds;
    private IReadOnlyList<HostPort> _answering;
    private bool _foundBefore;
    private bool _warned;

    private ClusterClient(ActorSystem system, Probe probe, IEnumerable<HostPort> given, ProbeResult found)
    {
        _probe = probe;
        _seeds = [.. given];
        _answering = found.Seeds;
        Coordinator = new(system, LocateAsync);
    }

    public CoordinatorClient Coordinator { get; }

    public static async Task<ClusterClient> ConnectAsync(
        IReadOnlyList<HostPort> seeds, ClusterKey key, CancellationToken cancellation)
    {
        var probe = new Probe(key);
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var found = await probe.LookForAsync(seeds, cancellation);
            if (found.OwnAddress is { } own)
            {
                return new(NetworkNode.StartClient(Binding.On(own), key), probe, seeds, found);
            }

            if (found.IsPermanent || clock.Elapsed > FirstContact)
            {
                throw new FailureException(
                    found.Failure + (found.IsPermanent ? "" : " Check the address, or start 'ahb seed' there."));
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    public async ValueTask DisposeAsync() => await Coordinator.System.Terminate();

    // The client then talks to the active seed itself, so that no seed ever has to connect to it.
    private async Task<ICanTell> LocateAsync(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < (_foundBefore ? LongestAbsence : LongestAbsence / 5))
        {
            if (await AskSeedsAsync(cancellation) is { } found)
            {
                (_foundBefore, _warned) = (true, false);
                _seeds = [.. _seeds.Union(found.Seeds.Select(seed => HostPort.Parse(seed.Address)))];
                return Coordinator.System.ActorSelection(found.Path);
            }

            if (_foundBefore && !_warned)
            {
                _warned = true;
                Log.Warning("The coordinator does not answer. Waiting for it to come back.");
            }

            await Task.Delay(Pause, cancellation);
            _answering = (await _probe.LookForAsync(_seeds, cancellation)).Seeds;
        }

        throw new FailureException($"No coordinator answered at {string.Join(", ", _seeds.AsEnumerable())} for "
            + $"{Numbers.Duration(clock.Elapsed.TotalSeconds)}. Look at the seed's log. Stored results are kept.");
    }

    private async Task<CoordinatorFound?> AskSeedsAsync(CancellationToken cancellation)
    {
        foreach (var seed in _answering)
        {
            try
            {
                var gateway = Coordinator.System.ActorSelection(new RootActorPath(seed.Address) / "user" / Protocol.Gateway);
                object answer = await gateway.Ask<object>(new FindCoordinator(), TimeSpan.FromSeconds(3), cancellation);
                if (answer is CoordinatorFound found)
                {
                    return found;
                }
            }
            catch (AskTimeoutException)
            {
                // The next seed may know.
            }
        }

        return null;
    }
}
