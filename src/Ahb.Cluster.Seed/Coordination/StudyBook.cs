using Ahb.Sweep;
using Serilog;

namespace Ahb.Cluster.Seed;

/// <summary>What the coordinator reports beside its schedule: the studies at rest, and trouble with the store.</summary>
internal sealed class StudyBook
{
    private readonly Dictionary<string, StudyStatus> _resting = [];
    private readonly Dictionary<string, (string Reason, bool MayPass)> _faults = [];

    public static StudyEnded EndOf(StudyStatus status) => new()
    {
        Revision = status.Revision,
        Cancelled = status.State == StudyState.Cancelled,
        Done = status.Done,
        Failed = status.Failed,
    };

    public static StudyStatus StatusOf(Study study, StudyEnded ended) => new()
    {
        Name = study.Name,
        Revision = study.Revision,
        State = ended.Cancelled ? StudyState.Cancelled : StudyState.Finished,
        Jobs = study.JobCount,
        Done = ended.Done,
        Failed = ended.Failed,
    };

    public StudyStatus? Find(string name) => _resting.GetValueOrDefault(name);

    public void Rest(StudyStatus status)
    {
        status.ClearSecondsLeft();
        _resting[status.Name] = status;
    }

    public void Forget(string name)
    {
        _resting.Remove(name);
        _faults.Remove(name);
    }

    public void NoteFault(string name, string reason, bool mayPass)
    {
        if (!_faults.ContainsKey(name))
        {
            Log.Information("The results of {Study} cannot be stored. {Reason}", name, reason);
        }

        _faults[name] = (reason, mayPass);
    }

    public void ClearFault(string name)
    {
        if (_faults.Remove(name))
        {
            Log.Information("The results of {Study} are being stored again.", name);
        }
    }

    /// <summary>All studies by name, given the running ones.</summary>
    public IEnumerable<StudyStatus> With(IEnumerable<StudyStatus> running) => running
        .UnionBy(_resting.Values.Select(status => status.Clone()), status => status.Name)
        .UnionBy(_faults.Keys.Select(name => new StudyStatus { Name = name }), status => status.Name)
        .OrderBy(status => status.Name, StringComparer.Ordinal)
        .Select(WithFault);

    private StudyStatus WithFault(StudyStatus status)
    {
        if (status.State != StudyState.Finished && _faults.TryGetValue(status.Name, out var fault))
        {
            (status.StoreFault, status.StoreFaultMayPass) = fault;
        }

        return status;
    }
}
