using System.Data.Common;
using System.Net.Sockets;

namespace Ahb.Cluster.Seed;

/// <summary>
/// The writer's advisory lock. It lasts as long as its session, which the server ends when the holder falls silent.
/// It only keeps a second writer out; should two ever meet, the journal's unique sequence numbers keep it whole.
/// </summary>
internal sealed class PostgresLock : IDisposable
{
    /// <summary>The first half of the lock's key, which sets it apart from other programs' locks.</summary>
    public const int Space = 2404;

    private readonly CancellationTokenSource _released = new();
    private readonly Thread _keeper;

    private PostgresLock(Func<DbConnection> connect, DbConnection session)
    {
        _keeper = new(() => Keep(connect, session)) { IsBackground = true, Name = "store-lock" };
        _keeper.Start();
    }

    public static PostgresLock? TryTake(Func<DbConnection> connect) =>
        TryOpen(connect) is { } session ? new(connect, session) : null;

    public void Dispose()
    {
        _released.Cancel();
        _keeper.Join(TimeSpan.FromSeconds(2));
    }

    private static DbConnection? TryOpen(Func<DbConnection> connect)
    {
        var session = connect();
        session.Execute("SELECT set_config(name, '15s', false) FROM pg_settings WHERE name = 'idle_session_timeout'");
        if (session.Query($"SELECT pg_try_advisory_lock({Space}, hashtext(current_schema()))", row => row.GetBoolean(0)).Single())
        {
            return session;
        }

        session.Dispose();
        return null;
    }

    // Keeps the session alive, and takes the lock again after the server has restarted.
    private void Keep(Func<DbConnection> connect, DbConnection? session)
    {
        while (!_released.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(1)))
        {
            try
            {
                (session ??= TryOpen(connect))?.Execute("SELECT 1");
            }
            catch (Exception error) when (
                error is DbException or SocketException or InvalidOperationException or TimeoutException)
            {
                session?.Dispose();
                session = null;
            }
        }

        session?.Dispose();
    }
}
