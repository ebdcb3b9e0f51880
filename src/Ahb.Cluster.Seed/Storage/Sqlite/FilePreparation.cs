using Ahb.Sweep;
using Microsoft.Data.Sqlite;

namespace Ahb.Cluster.Seed;

/// <summary>Leaves the lock's new holder a database with its tables, which no earlier writer can reach any more.</summary>
internal sealed class FilePreparation(Store store, StoreFiles files, SnapshotReader reader, LockFile lockFile)
{
    public void Run(StoreInspection inspection)
    {
        if (new FileInfo(files.Database) is not { Exists: true, Length: > 0 })
        {
            File.Delete(files.Log);
            Replace(WriteNewDatabase);
            return;
        }

        // Shows a file that is not ours to write, before a copy takes its place.
        File.OpenHandle(files.Database, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        if (inspection.HasUnfinishedWrite())
        {
            // SQLite rolls it back.
            return;
        }

        inspection.NoteMissingLog(mayBeEmpty: lockFile.Previous is not null);
        if (!reader.Read(snapshot => SnapshotReader.Query(files, snapshot, store.IsInitialized)))
        {
            Replace(WriteNewDatabase);
        }
        else if (lockFile.Previous is { } previous ? previous.IsAlive != false : File.Exists(files.Log))
        {
            // The last writer may only be frozen or cut off, in the middle of a write. That write must go to the old files.
            Replace(WriteCopy);
        }

        File.Delete(files.SharedMemory);
    }

    private void Replace(Action<FileStream> write)
    {
        File.Delete(files.Draft);
        try
        {
            using (var draft = new FileStream(files.Draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite))
            {
                write(draft);
                draft.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(files.Database))
            {
                File.SetUnixFileMode(files.Draft, File.GetUnixFileMode(files.Database));
            }

            if (lockFile.Loss is { } loss)
            {
                throw new FailureException($"This process cannot open the store {store.Name}, because {loss}.");
            }

            File.Move(files.Draft, files.Database, overwrite: true);
            File.Delete(files.Log);
        }
        finally
        {
            if (lockFile.Loss is null)
            {
                File.Delete(files.Draft);
            }
        }
    }

    private void WriteCopy(FileStream draft) => reader.Read(snapshot =>
    {
        draft.Position = 0;
        snapshot.CopyTo(draft);
        return true;
    });

    private void WriteNewDatabase(FileStream draft)
    {
        using var memory = new SqliteConnection("Data Source=:memory:");
        memory.Open();
        store.CreateSchema(memory);
        nint image = SQLitePCL.raw.sqlite3_serialize(memory.Handle, "main", out long length, 0);
        byte[] bytes = new byte[length];
        System.Runtime.InteropServices.Marshal.Copy(image, bytes, 0, bytes.Length);
        SQLitePCL.raw.sqlite3_free(image);
        draft.Write(bytes);
    }
}
