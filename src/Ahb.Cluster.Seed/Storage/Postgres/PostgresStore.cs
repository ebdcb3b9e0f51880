using System.Data.Common;
using System.Net.Sockets;
using System.Security.Authentication;
using Npgsql;

namespace Ahb.Cluster.Seed;

/// <summary>A store in a PostgreSQL database, which several seeds can share.</summary>
internal sealed class PostgresStore(NpgsqlConnectionStringBuilder settings) : Store
{
    private const int MostSeeds = 16;

    // All that Npgsql says while a standby has not yet become the primary.
    private const string NoSuitableHost = "No suitable host was found.";

    private volatile PostgresLock? _lock;

    internal override string Name => $"postgres://{settings.Username}@{Servers.Replace("/", "%2F")}/{settings.Database}";

    internal override string? Loss => _lock is { IsLost: true }
        ? $"This process lost its lock on the store {Name}, and stops: another writer took the lock while this one was frozen "
            + "or cut off from the database. The stored results are kept. Run the same command again to go on."
        : null;

    private protected override string ProviderName => LinqToDB.ProviderName.PostgreSQL15;

    private protected override string ConnectionString => settings.ConnectionString;

    private protected override (string Counter, string Bytes) ColumnTypes => ("BIGSERIAL PRIMARY KEY", "BYTEA");

    private string Servers => settings.Host!.Contains(',')
        ? string.Join(',', settings.Host.Split(',').Distinct())
        : new PostgresServer(settings.Host, settings.Port, settings.Host).ToString();

    internal override IDisposable? TryLock() => Use(connection =>
    {
        Initialize(connection);
        PostgresLock.Prepare(connection);
        return _lock = PostgresLock.TryTake(Connect);
    });

    internal override IReadOnlyList<HostPort> RegisterSeed(HostPort seed) => Use(connection =>
    {
        Initialize(connection);
        connection.Execute(
            "INSERT INTO ahb_seeds VALUES (@p0, now()) ON CONFLICT (address) DO UPDATE SET started = now()", seed.ToString());
        return connection.Query(
            $"SELECT address FROM ahb_seeds WHERE address <> @p0 ORDER BY started DESC LIMIT {MostSeeds}",
            row => HostPort.Parse(row.GetString(0)),
            seed.ToString());
    });

    internal override long SizeOf(DbConnection connection) => connection
        .Query("SELECT pg_total_relation_size('journal') + pg_total_relation_size('ahb_inputs')", row => row.GetInt64(0))
        .Single();

    internal override void Shrink(DbConnection connection)
    {
        // Waiting behind a backup would hold up every other study's writes too.
        connection.Execute("SET lock_timeout = '5s'");
        using var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = ("VACUUM FULL journal, ahb_inputs", 0);
        command.ExecuteNonQuery();
    }

    internal override bool IsTransient(Exception error) =>
        Causes(error).OfType<PostgresException>().FirstOrDefault() is { } refusal
            ? refusal is { IsTransient: true, SqlState: not PostgresErrorCodes.DiskFull }
                or { SqlState: PostgresErrorCodes.UniqueViolation }
            : !Causes(error).Any(IsLocalFault) && Causes(error).Any(cause => cause is NpgsqlException { IsTransient: true }
                or NpgsqlException { Message: NoSuitableHost } or SocketException or TimeoutException
                or Akka.Pattern.OpenCircuitException);

    internal override string Explain(Exception error) => Causes(error).OfType<PostgresException>().FirstOrDefault() switch
    {
        { SqlState: PostgresErrorCodes.InvalidCatalogName } cause =>
            $"The store {Name} cannot be opened: {cause.MessageText}. Make it with createdb.",
        { SqlState: PostgresErrorCodes.DiskFull } => $"The disk of the store {Name} is full. Free some space and run the same "
            + "command again; the stored results are kept.",
        { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => $"The store {Name} is read-only, as a standby is. Name the "
            + "primary, or list all servers and add target_session_attrs=read-write.",
        { SqlState: PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted } cause => Damaged(cause.MessageText),
        { } cause when !IsTransient(cause) => $"The store {Name} refuses: {cause.MessageText}. Check the user, the password and "
            + "their rights, and give ahb a database of its own.",
        _ when IsTransient(error) => $"The store {Name} does not answer: {Causes(error).Last().Message.TrimEnd('.')}. Check that "
            + "PostgreSQL runs there.",
        _ when Causes(error).OfType<AuthenticationException>().Any() => $"The store {Name} cannot be trusted: "
            + $"{Causes(error).Last().Message.TrimEnd('.')}. Check the host's name, sslmode and sslrootcert.",
        _ when Causes(error).LastOrDefault(cause => cause is NpgsqlException || IsLocalFault(cause)) is { } cause =>
            $"The store {Name} cannot be opened: {cause.Message.TrimEnd('.')}. "
            + "Check --store and the variables that begin with PG.",
        _ => Damaged(Causes(error).Last().Message),
    };

    private protected override DbConnection Connect()
    {
        // Unpooled, because closing a connection must end its session and with it the locks.
        var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
        try
        {
            connection.Open();
            return connection;
        }
        catch (Exception error) when (error is not (NpgsqlException or SocketException or TimeoutException))
        {
            // A file or a setting of this side is at fault, which says nothing about the store.
            throw new NpgsqlException(error.Message, error);
        }
    }

    private protected override bool HasSchema(DbConnection connection) =>
        connection.Query("SELECT to_regclass('ahb_store') IS NOT NULL", row => row.GetBoolean(0)).Single();

    private static bool IsLocalFault(Exception cause) =>
        cause is FileNotFoundException or DirectoryNotFoundException or AuthenticationException;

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
