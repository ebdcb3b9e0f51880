using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Finds what is amiss with a SQLite store's files before they are used, and changes none of them.</summary>
internal sealed class StoreInspection(Store store, StoreFiles files, SnapshotReader reader, Action<string> warn)
{
    public void RefuseFolders()
    {
        if (Array.Find(files.All, Directory.Exists) is { } folder)
        {
            throw new FailureException(folder == files.Database
                ? $"The store {store.Name} is a folder. Name a file with --store, such as {Path.Combine(store.Name, "ahb.db")}."
                : $"The store {store.Name} needs the name of the folder {folder} for a file of its own. Move that folder away.");
        }
    }

    public bool HasUnfinishedWrite()
    {
        using var journal = StoreFiles.OpenIfThere(files.Journal);
        return StoreFiles.Head(journal, 1) is [not 0];
    }

    public void RefuseUnfinishedWrite()
    {
        if (HasUnfinishedWrite())
        {
            throw new FailureException($"Another program is changing the store {store.Name}, or was killed while it did. "
                + $"Once it has ended, 'ahb run' undoes what it left unfinished. Keep {files.Journal}, which that needs.");
        }
    }

    public void NoteMissingLog(bool mayBeEmpty)
    {
        using (var database = StoreFiles.OpenIfThere(files.Database))
        {
            _ = database ?? throw new BadInputException(
                $"There is no store at {store.Name}. Run a study first, or name the store with --store.");
        }

        // The first release folded its tables into the file only with the log, so a file without any has lost its log.
        (bool, bool) Inspect(Snapshot snapshot) => !snapshot.IsWithoutLog ? default : SnapshotReader.Query(
            files, snapshot, connection => store.IsInitialized(connection)
                ? (snapshot.IsMarked, connection.Query("SELECT 1 FROM journal LIMIT 1", _ => 1) is [])
                : (true, true));

        // A writer sets the flag a moment before it makes the log, and clears it a moment after.
        Thread.Sleep(reader.Read(Inspect) is (true, _) ? 500 : 0);
        if (reader.Read(Inspect) is (true, var isEmpty))
        {
            string fault = $"The store {store.Name} lacks its log {Path.GetFileName(files.Log)}, as when it is copied alone "
                + "during a run or after a kill.";
            warn(isEmpty && !mayBeEmpty
                ? throw new FailureException($"{fault} All its results are in that log. Copy the two files together, or "
                    + "remove this one to start anew.")
                : $"{fault} Its latest results may be missing. Copy the two files together, or run the study to compute them.");
        }
    }
}
