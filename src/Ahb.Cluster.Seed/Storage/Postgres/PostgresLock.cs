using System.Data.Common;
using System.Net.Sockets;

namespace Ahb.Cluster.Seed;

/// <summary>
/// The writer's advisory lock. It lasts as long as its session, which the server ends when the holder falls silent.
/// The holder then takes it again, unless another writer has had it. Should two writers meet in the second before one
/// learns of its loss, the journal's unique sequence numbers keep it whole.
/// </summary>
internal sealed class PostgresLock : IDisposable
{
    /// <summary>The first half of the lock's key, which sets it apart from other programs' locks.</summary>
    public const int Space = 2404;

    private readonly CancellationTokenSource _released = new();
    private readonly string _claim = Guid.NewGuid().ToString();
    private readonly Func<DbConnection> _connect;
    private readonly Thread _keeper;
    private DbConnection? _session;
    private int _sessionId;
    private volatile bool _isLost;

    private PostgresLock(Func<DbConnection> connect)
    {
        _connect = connect;
        _keeper = new(Keep) { IsBackground = true, Name = "store-lock" };
    }

    /// <summary>Whether another writer took the lock from a process that still wants it.</summary>
    public bool IsLost => _isLost && !_released.IsCancellationRequested;

    public static PostgresLock? TryTake(Func<DbConnection> connect)
    {
        var taken = new PostgresLock(connect);
        try
        {
            if (taken.TryLock(taken.Open()))
            {
                taken._session!.Execute("DELETE FROM ahb_writer; INSERT INTO ahb_writer VALUES (@p0)", taken._claim);
                taken._keeper.Start();
                return taken;
            }

            return null;
        }
        finally
        {
            if (!taken._keeper.IsAlive)
            {
                taken.Close();
            }
        }
    }

    /// <summary>Makes the table in which each writer leaves its claim, so that the one before can tell that it came.</summary>
    public static void Prepare(DbConnection connection)
    {
        // IF NOT EXISTS would need the right to create tables every time.
        if (connection.Query("SELECT to_regclass('ahb_writer') IS NULL", row => row.GetBoolean(0)).Single())
        {
            connection.Execute("CREATE TABLE ahb_writer (claim TEXT PRIMARY KEY)");
        }
    }

    public void Dispose()
    {
        _released.Cancel();
        _keeper.Join(TimeSpan.FromSeconds(2));
    }

    private DbConnection Open()
    {
        _session = _connect();
        _session.Execute("SELECT set_config(name, '15s', false) FROM pg_settings WHERE name = 'idle_session_timeout'");
        return _session;
    }

    private void Close()
    {
        _session?.Dispose();
        _session = null;
    }

    private bool TryLock(DbConnection session)
    {
        var granted = session.Query(
            $"SELECT pg_backend_pid() WHERE pg_try_advisory_lock({Space}, hashtext(current_schema()))", row => row.GetInt32(0));
        _sessionId = granted.SingleOrDefault(_sessionId);
        return granted.Count > 0;
    }

    private void Keep()
    {
        while (!_isLost && !_released.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(1)))
        {
            if (_session is null || !Try(() => _session.Execute("SELECT 1")))
            {
                Try(TakeAgain);
            }
        }

        Close();
    }

    private void TakeAgain()
    {
        var session = Open();
        bool IsClaimed() => session.Query("SELECT claim FROM ahb_writer", row => row.GetString(0)).Contains(_claim);
        if (!IsClaimed() || IsHeldByAnother(session))
        {
            _isLost = true;
        }
        else if (TryLock(session))
        {
            _isLost = !IsClaimed();
        }
        else
        {
            // After a break in the network, the server keeps the lock for this process's old session a while longer.
            Close();
        }
    }

    private bool IsHeldByAnother(DbConnection session) => session.Query(
        $"""
        SELECT pid FROM pg_locks JOIN pg_database ON database = pg_database.oid AND datname = current_database()
        WHERE locktype = 'advisory' AND granted AND classid = {Space} AND objid = hashtext(current_schema())::oid AND objsubid = 2
        """,
        row => row.GetInt32(0)).Any(holder => holder != _sessionId);

    private bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception error) when (
            error is DbException or SocketException or IOException or InvalidOperationException or TimeoutException)
        {
            Close();
            return false;
        }
    }
}
