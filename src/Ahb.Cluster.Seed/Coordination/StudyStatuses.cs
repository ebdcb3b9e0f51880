using Ahb.Sweep;
using Serilog;

namespace Ahb.Cluster.Seed;

/// <summary>What the coordinator reports beside its schedule: the studies that do not run, and faults of the store.</summary>
internal sealed class StudyStatuses
{
    private readonly Dictionary<string, StudyStatus> _inactive = [];
    private readonly Dictionary<string, (string Reason, bool IsTransient)> _faults = [];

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

    public StudyStatus? Find(string name) => _inactive.GetValueOrDefault(name);

    public void SetInactive(StudyStatus status)
    {
        status.ClearSecondsLeft();
        _inactive[status.Name] = status;
    }

    public void Forget(string name)
    {
        _inactive.Remove(name);
        _faults.Remove(name);
    }

    public void NoteFault(string name, string reason, bool isTransient)
    {
        if (!_faults.ContainsKey(name))
        {
            Log.Information("The results of {Study} cannot be stored. {Reason}", name, reason);
        }

        _faults[name] = (reason, isTransient);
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
        .UnionBy(_inactive.Values.Select(status => status.Clone()), status => status.Name)
        .UnionBy(_faults.Keys.Select(name => new StudyStatus { Name = name }), status => status.Name)
        .OrderBy(status => status.Name, StringComparer.Ordinal)
        .Select(WithFault);

    private StudyStatus WithFault(StudyStatus status)
    {
        if (status.State != StudyState.Finished && _faults.TryGetValue(status.Name, out var fault))
        {
            (status.StoreFault, status.StoreFaultIsTransient) = fault;
        }

        return status;
    }
}
