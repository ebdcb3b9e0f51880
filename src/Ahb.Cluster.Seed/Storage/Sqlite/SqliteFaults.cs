using Ahb.Reports;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Ahb.Cluster.Seed;

/// <summary>Puts a failure of a SQLite store in the user's terms.</summary>
internal sealed class SqliteFaults(string name, StoreFiles files)
{
    private const string Again = "Then run the same command again; the stored results are kept.";

    public static bool IsDamage(Exception cause) =>
        cause is SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB }
            or InvalidDataException or Google.Protobuf.InvalidProtocolBufferException;

    public string OfReading(Exception cause) => $"The store {name} cannot be read: {cause.Message.TrimEnd('.')}. "
        + "Check that its disk is there, and that you may read its files.";

    public string OfWriting(Exception cause) => cause switch
    {
        SqliteException { SqliteErrorCode: SQLITE_BUSY or SQLITE_LOCKED } =>
            $"Another program keeps the store {name} locked. Close it and run the same command again.",
        SqliteException { SqliteErrorCode: SQLITE_FULL } => Unwritable(WriteFault.DiskFull),
        SqliteException { SqliteErrorCode: SQLITE_IOERR or SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_PERM } =>
            Unwritable(TryWriting() ?? $"its file system failed ({cause.Message.TrimEnd('.')}). Check the disk, or the server "
                + "that it is mounted from."),
        _ when WriteFault.IsOne(cause) => Unwritable(WriteFault.Describe(cause, files.Database, "--store")),
        _ => $"The store {name} could not be written: {cause.Message.TrimEnd('.')}. Run the same command again; the stored "
            + "results are kept.",
    };

    private string Unwritable(string fault) => $"The store {name} cannot be written: {fault} {Again}";

    // SQLite keeps the system's reason to itself, so a write of the same kind asks for it again.
    private string? TryWriting()
    {
        try
        {
            using var probe = new FileStream(
                files.Draft, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0, FileOptions.DeleteOnClose);
            probe.Position = new[] { files.Database, files.Log }.Where(File.Exists).Max(file => (long?)new FileInfo(file).Length)
                ?? 0;
            probe.Write(new byte[1 << 16]);
            probe.Flush(flushToDisk: true);
            return null;
        }
        catch (Exception error) when (WriteFault.IsOne(error))
        {
            return WriteFault.Describe(error, files.Database, "--store");
        }
    }
}
