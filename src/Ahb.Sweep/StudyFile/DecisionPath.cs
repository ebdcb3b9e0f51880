namespace Ahb.Sweep;

/// <summary>
/// Walks every path through a tree of decisions that shows itself only on the way: the kind of a method decides whether it
/// has a step rule to choose. It counts like an odometer whose wheels are added when they are first reached.
/// </summary>
internal sealed class DecisionPath
{
    private readonly List<(int Taken, int Options)> _decisions = [];
    private int _passed;

    /// <summary>The option that this path takes at its next decision.</summary>
    public int Decide(int options)
    {
        if (_passed == _decisions.Count)
        {
            _decisions.Add((0, options));
        }

        return _decisions[_passed++].Taken;
    }

    /// <summary>Goes back to the start, to walk the next path; false if there is none.</summary>
    public bool MoveNext()
    {
        _passed = 0;
        int open = _decisions.FindLastIndex(decision => decision.Taken + 1 < decision.Options);
        if (open < 0)
        {
            return false;
        }

        _decisions[open] = (_decisions[open].Taken + 1, _decisions[open].Options);
        _decisions.RemoveRange(open + 1, _decisions.Count - open - 1);
        return true;
    }
}
