using System.Reflection;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Ahb.Sweep;

/// <summary>An HDF5 file, in which a dataset is named by its path.</summary>
internal sealed class Hdf5File(NativeGroup root, H5LinkAccess links)
{
    private const int FirstUserBlock = 512;
    private const int MostListed = 40;

    // Links can form circles.
    private const int MostVisited = 10_000;
    private const int DeepestVisited = 12;

    private static readonly FieldInfo? CachedTable =
        typeof(NativeGroup).GetField("_scratchPad", BindingFlags.Instance | BindingFlags.NonPublic);

    static Hdf5File() => H5Filter.Register(new BoundedDeflate());

    /// <summary>Where the signature is: first, or after a block of the user's whose size is a power of two.</summary>
    public static long? StartIn(Stream file)
    {
        Span<byte> found = stackalloc byte[8];
        for (long at = 0; at + found.Length <= file.Length; at = Math.Max(FirstUserBlock, 2 * at))
        {
            file.Position = at;
            file.ReadExactly(found);
            if (found is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10])
            {
                return at;
            }
        }

        return null;
    }

    /// <summary>Other files that it links to are sought in the folder.</summary>
    public static NumericArray Read(Stream file, string? folder, ArrayPart part, ReadingLog log) =>
        Open(file, "Copy it again, or save the array as .npy.", (root, stream) =>
        {
            var hdf5 = new Hdf5File(root, new(folder));
            var (name, slice) = part.Among(typed => hdf5.Find(typed) is not null);
            var (path, set) = hdf5.Choose(name, log);
            var dataset = new Hdf5Dataset(set, stream, folder, log);
            log.Part("dataset", $"{ArrayFaults.Quote(path)}, {dataset.Storage}");
            var cut = slice.Of(Hdf5Dataset.ShapeOf(set));
            return cut.ToArray(dataset.Read(cut.Axes));
        });

    /// <summary>Turns the library's failures, which have no type of their own, into bad input.</summary>
    public static NumericArray Open(Stream file, string remedy, Func<NativeGroup, Hdf5Stream, NumericArray> read)
    {
        try
        {
            // The library would look for the start in the wrong places.
            file.Position = StartIn(file) ?? 0;
            var stream = new Hdf5Stream(file);
            using var root = H5File.Open(stream, leaveOpen: true);
            return read(root, stream);
        }
        catch (Exception error) when (error is not BadInputException)
        {
            var cause = error.GetBaseException();
            throw cause is BadInputException known ? known
                : cause.Message.StartsWith("Could not find filter", StringComparison.Ordinal) ? UnknownFilter(cause.Message)
                : cause.Message.Contains("layout message version '5'", StringComparison.Ordinal) ? TooNew()
                : new BadInputException("The file is truncated, damaged, or uses a part of HDF5 that is not read: "
                    + $"{ArrayFaults.Quote(cause.Message)}. {remedy}");
        }
    }

    private static BadInputException UnknownFilter(string message) =>
        new($"It is compressed with {ArrayFaults.Quote(message.Split('\'')[1])}, and only gzip is read. "
            + "Save it again with compression=\"gzip\" in h5py, or convert it with h5repack -f GZIP=4.");

    private static BadInputException TooNew() => new("It has compressed chunks in the layout of HDF5 2.0, which is not read. "
        + "Save it again without libver=\"latest\" in h5py.");

    private static string List(IEnumerable<(string Path, IH5Dataset Set)> found)
    {
        static string Shape(IH5Dataset set) =>
            Hdf5Dataset.IsNumeric(set) ? $" ({ArrayFaults.ShapeText(Hdf5Dataset.ShapeOf(set))})" : "";
        var all = found.OrderByDescending(Size).Select(item => ArrayFaults.Quote(item.Path)[1..^1] + Shape(item.Set)).ToList();
        return string.Join(", ", all.Take(MostListed)) + (all.Count > MostListed ? $" and {all.Count - MostListed} more" : "");
    }

    // The largest arrays are most likely the ones that are wanted.
    private static double Size((string Path, IH5Dataset Set) item) =>
        Hdf5Dataset.IsNumeric(item.Set) ? ArrayLimits.Product(Hdf5Dataset.ShapeOf(item.Set)) : -1;

    // The library trusts a parent's note of where a group's members are, which is stale once the group links to another file.
    private static NativeGroup Afresh(NativeGroup group)
    {
        CachedTable?.SetValue(group, null);
        return group;
    }

    private IH5Object? Find(string path)
    {
        IH5Object? item = root;
        foreach (string name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            item = item is NativeGroup group && Afresh(group).LinkExists(name, links) ? group.Get(name, links) : null;
            if (item is IH5UnresolvedLink link)
            {
                throw new BadInputException($"{ArrayFaults.Quote(name)} is a link that leads nowhere: "
                    + $"{ArrayFaults.Quote(link.Reason?.Message)}. Put the file that it names beside this one.");
            }
        }

        return item;
    }

    private (string Path, IH5Dataset Set) Choose(string? name, ReadingLog log)
    {
        string path = "/" + name?.Trim('/');
        var item = Find(path);
        if (item is IH5Dataset named)
        {
            return (path, named);
        }

        var all = item is NativeGroup group ? Datasets(group, path.TrimEnd('/')) : Datasets(root, "");
        var numeric = all.FindAll(found => Hdf5Dataset.IsNumeric(found.Set));
        if (item is NativeGroup && numeric.Count == 1 && all.Count > 1)
        {
            log.Part("left out", List(all.Except(numeric)));
        }

        return all.Count == 0 ? throw new BadInputException("It holds no dataset. Choose another group or file.")
            : item is not NativeGroup ? throw new BadInputException($"There is no dataset '{name}'. The file has: {List(all)}.")
            : numeric.Count == 1 || all.Count == 1 ? numeric.FirstOrDefault(all[0])
            : throw new BadInputException($"It holds several datasets: {List(all)}. "
                + $"Choose one with '#' after the file's name, as in #{all.MaxBy(Size).Path}.");
    }

    private List<(string Path, IH5Dataset Set)> Datasets(NativeGroup top, string prefix)
    {
        var found = new List<(string, IH5Dataset)>();
        var waiting = new Queue<(NativeGroup Group, string Path, int Depth)>([(top, prefix, 0)]);
        for (int visited = 0; visited < MostVisited && waiting.TryDequeue(out var next);)
        {
            foreach (var child in Afresh(next.Group).Children(links))
            {
                // What lies in another file comes with the name that it has there.
                string name = next.Group.LinkExists(child.Name, links) ? child.Name : $"<link to {child.Name}>";
                string path = $"{next.Path}/{name}";
                visited++;
                if (child is IH5Dataset set)
                {
                    found.Add((path, set));
                }
                else if (child is NativeGroup group && next.Depth < DeepestVisited)
                {
                    waiting.Enqueue((group, path, next.Depth + 1));
                }
            }
        }

        return found;
    }
}
