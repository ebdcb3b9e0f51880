using System.Security.Cryptography;
using System.Text;
using Ahb.Sweep;
using Serilog;

namespace Ahb.Cluster;

/// <summary>The file that holds a cluster's key, readable by its owner alone.</summary>
public static class KeyFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const int LargestFile = 1 << 16;

    /// <summary>The user's own key, in the configuration folder of this operating system.</summary>
    public static string DefaultPath => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "ahb",
        "cluster.key");

    /// <summary>Reads the named key, or else the user's own, which is made on first use.</summary>
    public static ClusterKey Load(string? named)
    {
        string path = named ?? DefaultPath;
        if (named is null && TryCreate(path))
        {
            Log.Information("Made the cluster key {Path}. A node in another home folder needs a copy of the seed's.", path);
        }

        // Another node that shares the home folder may be writing the file at this moment.
        SpinWait.SpinUntil(() => named is not null || new FileInfo(path).Length > 0, TimeSpan.FromSeconds(2));
        return Read(path);
    }

    /// <summary>Makes a new key, unless the file exists.</summary>
    public static bool TryCreate(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.ReadWrite };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        if (Path.Exists(path))
        {
            return false;
        }

        byte[] pem = Encoding.ASCII.GetBytes(ClusterKey.NewPem());
        bool created = false;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = new FileStream(path, options);
            created = true;
            file.Write(pem);
            return true;
        }
        catch (IOException) when (!created && File.Exists(path))
        {
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FailureException($"The key {path} cannot be written: {error.Message} "
                + "Make one elsewhere with 'ahb key FILE', and name it with --key.");
        }
    }

    private static ClusterKey Read(string path)
    {
        try
        {
            // Through a stream that takes no lock, which a writer in the last moment of making the file would fail.
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            char[] text = new char[LargestFile];
            var key = new ClusterKey(new string(text, 0, reader.ReadBlock(text)), path);
            if (!OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead))
            {
                Log.Warning("Other users can read the key {Path}. Protect it with chmod 600.", path);
            }

            return key;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The key {path} cannot be read: {error.Message} Copy the seed's key there, "
                + "or make one for a new cluster with 'ahb key FILE'.");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException($"{path} is no cluster key, or only a part of one. Copy the seed's key again, "
                + "or make one for a new cluster with 'ahb key FILE'.");
        }
    }
}
