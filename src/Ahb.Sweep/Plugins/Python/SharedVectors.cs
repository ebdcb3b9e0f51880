using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The vectors in the memory that ahb shares with a child. ahb_child/channel.py has the same slots.</summary>
internal enum Slot
{
    Input,
    Output,

    /// <summary>What the method yielded last.</summary>
    Iterate,

    /// <summary>F at the iterate.</summary>
    Value,

    /// <summary>An operator's input that the script gets without a copy.</summary>
    Loan,
}

/// <summary>A file that two processes map, since a pipe would take a large vector in many turns.</summary>
internal sealed unsafe class SharedVectors : IDisposable
{
    private const int Slots = 5;
    private const int CacheLineValues = 8;
    private const string MemoryFolder = "/dev/shm";

    private readonly MemoryMappedViewAccessor _view;
    private readonly double* _start;

    public SharedVectors(int length)
    {
        Length = (length + CacheLineValues - 1) / CacheLineValues * CacheLineValues;
        long bytes = (long)Slots * Length * sizeof(double);
        using var file = Create(bytes);
        using var map = MemoryMappedFile.CreateFromFile(
            file, mapName: null, bytes, MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, leaveOpen: true);
        Path = file.Name;
        _view = map.CreateViewAccessor();
        _start = (double*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle();
    }

    /// <summary>The child deletes the file once it has opened it.</summary>
    public string Path { get; }

    /// <summary>The most values in a slot.</summary>
    public int Length { get; }

    /// <summary>Writes a vector of a space in the order of NumPy's ravel().</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(Slot slot, Space space, ReadOnlySpan<double> vector) => PixelOrder.ToRows(space, vector, At(slot, space));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Slot slot, Space space, Span<double> vector) => PixelOrder.ToColumns(space, At(slot, space), vector);

    public void Dispose()
    {
        _view.Dispose();
        File.Delete(Path);
    }

    // A container's /dev/shm is small. The room is claimed at once, since a write to a page that has none ends the process.
    private static FileStream Create(long bytes)
    {
        try
        {
            return CreateIn(MemoryFolder, bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return CreateIn(System.IO.Path.GetTempPath(), bytes);
        }
    }

    private static FileStream CreateIn(string folder, long bytes)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.ReadWrite,
            PreallocationSize = bytes,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new(System.IO.Path.Combine(folder, $"ahb-{Guid.NewGuid():N}"), options);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> At(Slot slot, Space space) =>
        new Span<double>(_start + ((long)slot * Length), Length)[..space.Dimension];
}
