namespace Ahb.Cluster.Tests;

/// <summary>A SLURM of a test's own. Its controller and each node have a network namespace, and its files the sandbox.</summary>
internal sealed class Slurm : IDisposable
{
    public const string Head = "head";

    private readonly Sandbox _sandbox;
    private readonly Network _network;
    private readonly string[] _nodes;

    public Slurm(Sandbox sandbox, params string[] nodes)
    {
        Assert.SkipUnless(
            Array.TrueForAll(["slurmctld", "slurmd", "sbatch", "munged"], program => Tools.Find(program) is not null),
            "SLURM is not installed: it takes slurmctld, slurmd, slurm-client and munge.");
        (_sandbox, _nodes, _network) = (sandbox, nodes, new Network([Head, .. nodes]));
        sandbox.Environment["SLURM_CONF"] = sandbox.PathOf(sandbox.Write("slurm/slurm.conf", Settings()));

        // Nothing here uses control groups, but slurmd looks for them unless it is told their kind.
        sandbox.Write("slurm/cgroup.conf", "CgroupPlugin=cgroup/v1\n");
    }

    private string Folder => _sandbox.PathOf("slurm");

    public void Start()
    {
        _sandbox.Write("slurm/munge.key", $"{Guid.NewGuid()}{Guid.NewGuid()}");
        OnHead("munged", "--foreground", "--force", $"--socket={Folder}/munge", $"--key-file={Folder}/munge.key",
            $"--pid-file={Folder}/munge.pid", $"--seed-file={Folder}/munge.seed").Says("Created");
        OnHead("slurmctld", "-D");
        Array.ForEach(_nodes, node => _sandbox.StartProgram([.. _network.On(node), "slurmd", "-D"]));
        Eventually.Until(
            () => OnHead("sinfo", "--noheader", "--format=%D %t").Wait().Output == $"{_nodes.Length} idle\n", () => Log);
    }

    /// <summary>What the daemons and the jobs have written.</summary>
    public string Log => string.Join('\n', Directory.GetFiles(Folder, "*.log")
        .Concat(Directory.GetFiles(_sandbox.Folder, "slurm-*.out")).Select(File.ReadAllText));

    public Child OnHead(params string[] command) => _sandbox.StartProgram([.. _network.On(Head), .. command]);

    public void Dispose()
    {
        // A job's processes leave their daemon's tree.
        _network.EndProcesses();
        _network.Dispose();
    }

    // KillOnBadExit and WaitTime are a strict site's, which a script must overrule.
    private string Settings() => $"""
        ClusterName=test
        SlurmctldHost={Head}
        SlurmUser=root
        AuthInfo=socket={Folder}/munge
        StateSaveLocation={Folder}/state
        SlurmdSpoolDir={Folder}/spool-%n
        SlurmctldPidFile={Folder}/head.pid
        SlurmdPidFile={Folder}/%n.pid
        SlurmctldLogFile={Folder}/head.log
        SlurmdLogFile={Folder}/%n.log
        ProctrackType=proctrack/linuxproc
        TaskPlugin=task/none
        MpiDefault=none
        MailProg=/bin/true
        SlurmdParameters=config_overrides
        KillOnBadExit=1
        WaitTime=1
        NodeName={string.Join(',', _nodes)} CPUs=16
        PartitionName=all Nodes=ALL Default=YES

        """;
}
