using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Ahb.Cluster.Seed;

/// <summary>Runs queries on a store that a process on any host may be writing, and repeats those that it overtakes.</summary>
internal sealed class SnapshotReader(StoreFiles files)
{
    // NFS may show one file's change a moment before another's, which must not pass for damage.
    private const int FailuresToBelieve = 3;

    private readonly Lock _gate = new();
    private readonly WriteAheadLog _log = new();

    public static T Query<T>(StoreFiles files, Snapshot snapshot, Func<DbConnection, T> work)
    {
        string source = files.Uri(Vfs.Offer(snapshot, out long id));
        try
        {
            using var connection = new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = source, Mode = SqliteOpenMode.ReadOnly, Pooling = false }
                    .ToString());
            connection.Open();
            return work(connection);
        }
        finally
        {
            Vfs.Withdraw(id);
        }
    }

    /// <param name="read">The work, which may be done several times.</param>
    /// <param name="provesItself">Whether a result is right even if the store changed meanwhile.</param>
    public T Read<T>(Func<Snapshot, T> read, Func<T, bool>? provesItself = null)
    {
        lock (_gate)
        {
            for (int failures = 0; ;)
            {
                using var snapshot = new Snapshot(files, _log);
                try
                {
                    var result = read(snapshot);
                    if (provesItself?.Invoke(result) == true || snapshot.IsIntact())
                    {
                        return result;
                    }
                }
                catch (Exception)
                {
                    if (snapshot.IsIntact() && ++failures == FailuresToBelieve)
                    {
                        throw;
                    }

                    Thread.Sleep(100 * failures);
                }
            }
        }
    }
}
