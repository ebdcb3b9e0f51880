using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A plugin's assembly with the libraries beside it that it needs, and a hash of exactly the loaded bytes.</summary>
internal sealed class PluginFile : AssemblyLoadContext
{
    private const int HashBytes = 16;

    private readonly string _folder;

    private PluginFile(string path)
    {
        _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var assembly = LoadWithReferences(path, hash);
        var types = assembly.GetExportedTypes().Where(type => !type.IsAbstract)
            .OrderBy(type => type.FullName, StringComparer.Ordinal).ToList();
        Identity = $"{assembly.GetName().Name}@{Convert.ToHexStringLower(hash.GetHashAndReset(), 0, HashBytes)}";
        Kinds =
        [
            .. Create<IProblemPlugin>(types).Select(plugin => new PluginProblemKind(plugin, Identity)),
            .. Create<IMethodPlugin>(types).Select(plugin => new PluginMethodKind(plugin, Identity)),
        ];
    }

    /// <summary>The assembly's name and the hash, which are part of each job that uses it.</summary>
    public string Identity { get; }

    public IReadOnlyList<Kind> Kinds { get; }

    public static PluginFile Load(string path)
    {
        PluginFile plugin;
        try
        {
            plugin = File.Exists(path) ? new(path) : throw new FileNotFoundException("There is no such file.");
        }
        catch (Exception error)
        {
            throw new BadInputException($"The plugin {path} cannot be loaded: {error.GetBaseException().Message.Trim()} "
                + "Name the .dll that 'dotnet build' wrote, with its libraries beside it.");
        }

        return plugin.Kinds.Count > 0 ? plugin : throw new BadInputException(
            $"The plugin {path} has no problem or method. Add a public class that implements IProblemPlugin or "
            + "IMethodPlugin, with a constructor without parameters.");
    }

    protected override IntPtr LoadUnmanagedDll(string unmanagedDllName) =>
        new[] { unmanagedDllName, $"lib{unmanagedDllName}.so", $"lib{unmanagedDllName}.dylib", $"{unmanagedDllName}.dll" }
            .Select(name => Path.Combine(_folder, name)).FirstOrDefault(File.Exists) is { } path
                ? LoadUnmanagedDllFromPath(path)
                : 0;

    private static IEnumerable<T> Create<T>(List<Type> types) =>
        types.Where(type => type.IsAssignableTo(typeof(T)) && type.GetConstructor([]) is not null)
            .Select(type => (T)Activator.CreateInstance(type)!);

    // Ahb.Solvers and whatever else the tool has must be the tool's own, or the plugin's interfaces would be strangers.
    private static bool IsInTool(string name) => ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
        .Split(Path.PathSeparator).Any(path => Path.GetFileNameWithoutExtension(path) == name);

    private Assembly LoadWithReferences(string path, IncrementalHash hash)
    {
        byte[] bytes = File.ReadAllBytes(path);
        hash.AppendData(bytes);

        // The symbols give a stack trace its line numbers.
        string symbols = Path.ChangeExtension(path, ".pdb");
        using var lines = File.Exists(symbols) ? new MemoryStream(File.ReadAllBytes(symbols)) : null;
        var assembly = LoadFromStream(new MemoryStream(bytes), lines);
        var referenced = assembly.GetReferencedAssemblies().Select(reference => reference.Name!);
        foreach (string name in referenced.Where(name => !IsInTool(name)))
        {
            string library = Path.Combine(_folder, $"{name}.dll");
            if (File.Exists(library) && Assemblies.All(loaded => loaded.GetName().Name != name))
            {
                LoadWithReferences(library, hash);
            }
        }

        return assembly;
    }
}
