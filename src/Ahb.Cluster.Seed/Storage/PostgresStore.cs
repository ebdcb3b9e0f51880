using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace Ahb.Cluster.Seed;

/// <summary>A store in a PostgreSQL database, which several seeds can share.</summary>
internal sealed class PostgresStore(NpgsqlConnectionStringBuilder settings) : Store
{
    private const int MostSeeds = 16;

    internal override string Name =>
        $"postgres://{(settings.Username is { } user ? $"{user}@" : "")}{settings.Host}:{settings.Port}/{settings.Database}";

    private protected override string ProviderName => LinqToDB.ProviderName.PostgreSQL15;

    private protected override string ConnectionString => settings.ConnectionString;

    private protected override (string Counter, string Bytes) ColumnTypes => ("BIGSERIAL PRIMARY KEY", "BYTEA");

    internal override IDisposable? TryLock() => Use(connection =>
    {
        Initialize(connection);
        return PostgresLock.TryTake(Connect);
    });

    internal override IReadOnlyList<HostPort> Enlist(HostPort seed) => Use(connection =>
    {
        Initialize(connection);
        connection.Execute(
            "INSERT INTO ahb_seeds VALUES (@p0, now()) ON CONFLICT (address) DO UPDATE SET started = now()", seed.ToString());
        return connection.Query(
            $"SELECT address FROM ahb_seeds WHERE address <> @p0 ORDER BY started DESC LIMIT {MostSeeds}",
            row => HostPort.Parse(row.GetString(0)),
            seed.ToString());
    });

    internal override bool MayPass(Exception error) => Causes(error).OfType<PostgresException>().FirstOrDefault() is { } refusal
        ? refusal is { IsTransient: true, SqlState: not PostgresErrorCodes.DiskFull }
            or { SqlState: PostgresErrorCodes.UniqueViolation }
        : Causes(error).Any(cause => cause is NpgsqlException { IsTransient: true } or SocketException or TimeoutException
            or Akka.Pattern.OpenCircuitException);

    internal override string Explain(Exception error) => Causes(error).OfType<PostgresException>().FirstOrDefault() switch
    {
        { SqlState: PostgresErrorCodes.InvalidCatalogName } cause =>
            $"The store {Name} cannot be opened: {cause.MessageText}. Make it with createdb.",
        { SqlState: PostgresErrorCodes.DiskFull } => $"The disk of the store {Name} is full. Free some space and run the same "
            + "command again; the stored results are kept.",
        { } cause when !MayPass(cause) => $"The store {Name} refuses: {cause.MessageText}. Check the user, the password and "
            + "their rights, and give ahb a database of its own.",
        _ when MayPass(error) => $"The store {Name} does not answer: {Causes(error).Last().Message.TrimEnd('.')}. Check that "
            + "PostgreSQL runs there.",
        _ when error is NpgsqlException => $"The store {Name} cannot be opened: {error.Message.TrimEnd('.')}. Check its URL.",
        _ => Damaged(Causes(error).Last().Message),
    };

    private protected override DbConnection Connect()
    {
        // Unpooled, because closing a connection must end its session and with it the locks.
        var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
        connection.Open();
        return connection;
    }

    private protected override bool HasSchema(DbConnection connection) =>
        connection.Query("SELECT to_regclass('ahb_store') IS NOT NULL", row => row.GetBoolean(0)).Single();

    private void Initialize(DbConnection connection)
    {
        // Seeds that start together take turns.
        connection.Execute($"SELECT pg_advisory_lock({PostgresLock.Space + 1}, 0)");
        if (!IsInitialized(connection))
        {
            CreateSchema(connection);
        }
    }
}
