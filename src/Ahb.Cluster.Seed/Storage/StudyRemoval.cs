using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Removes a study from a store, with the inputs that no other study names.</summary>
public static class StudyRemoval
{
    /// <summary>Takes the store's lock for that, and so refuses while anything runs there.</summary>
    public static Dropped RemoveAtRest(Store store, string name)
    {
        using var access = new StoreAccess(store);
        return access.TryAcquire() ? Remove(store, name) : throw new FailureException(
            $"{name} was not dropped, since a run or a seed is writing to the store {store.Name}"
            + $"{(store.Holder is { } holder ? $": {holder}" : "")}. Wait for the run to end, or ask the seed with --cluster.");
    }

    /// <summary>For the holder of the lock. It reads nothing of the study, so a damaged one can go too.</summary>
    internal static Dropped Remove(Store store, string name)
    {
        long before = store.Use(store.SizeOf);
        var (needed, warning) = InputsOfOthers(store, name);
        store.BeginWriting();
        store.Use(connection =>
        {
            var held = connection.Query("SELECT DISTINCT hash FROM ahb_inputs", row => row.GetString(0));
            connection.Execute("BEGIN");
            connection.Execute("DELETE FROM journal WHERE persistence_id = @p0", name);
            connection.Execute("DELETE FROM journal_metadata WHERE persistence_id = @p0", name);
            foreach (string hash in held.Except(needed ?? held))
            {
                connection.Execute("DELETE FROM ahb_inputs WHERE hash = @p0", hash);
            }

            store.ConfirmLock();
            connection.Execute("COMMIT");
            return true;
        });
        return Shrink(store, before, warning);
    }

    private static (List<string>? Hashes, string Warning) InputsOfOthers(Store store, string name)
    {
        var reader = new JournalReader(store);
        var others = reader.StudyNames().Where(other => other != name);
        try
        {
            return ([.. others.SelectMany(other => new Study(reader.Definition(other)).InputHashes())], "");
        }
        catch (FailureException error) when (!store.IsTransient(error))
        {
            return (null, $"Its inputs are kept, since another study cannot be read and may need them. {error.Message} ");
        }
    }

    private static Dropped Shrink(Store store, long before, string warning)
    {
        try
        {
            long after = store.Use(connection =>
            {
                store.Shrink(connection);
                return store.SizeOf(connection);
            });
            return new() { BytesFreed = Math.Max(0, before - after), Warning = warning.TrimEnd() };
        }
        catch (FailureException error)
        {
            string cause = (error.InnerException ?? error).Message.TrimEnd('.');
            return new() { Warning = $"{warning}The store did not shrink, so later runs will use the space: {cause}." };
        }
    }
}
