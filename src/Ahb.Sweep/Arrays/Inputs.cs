using System.Collections.Concurrent;

namespace Ahb.Sweep;

/// <summary>The arrays that a node holds, by the hash of their contents. Safe for many threads.</summary>
public sealed class Inputs
{
    private readonly ConcurrentDictionary<string, NumericArray> _arrays = new();

    public long Bytes => _arrays.Values.Sum(array => array.Bytes);

    public void KeepOnly(IEnumerable<string> hashes)
    {
        foreach (string hash in _arrays.Keys.Except(hashes))
        {
            _arrays.TryRemove(hash, out _);
        }
    }

    public void Add(NumericArray array) => _arrays.TryAdd(array.Hash, array);

    public NumericArray? Find(string hash) => _arrays.GetValueOrDefault(hash);

    /// <summary>The array behind a setting, or null when the setting is absent.</summary>
    internal NumericArray? Of(Settings settings, string key) =>
        settings.Find(key)?.Input is { } input ? _arrays[input.Hash] : null;
}
