using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ahb.Sweep;

/// <summary>
/// A turn that wakes its thread on the core of the one that gives it. Linux would choose an idle core, which is slow to wake and
/// has none of the data in its caches. The thread is bound to that core only until it runs.
/// </summary>
internal sealed unsafe partial class SameCoreTurn : Turn
{
    private const int MaskWords = 16;
    private const int MaskBytes = MaskWords * sizeof(ulong);

    // Room for any C library's sem_t.
    private readonly long[] _semaphore = GC.AllocateArray<long>(16, pinned: true);
    private volatile nint _sleeper;
    private volatile bool _isBound;

    public SameCoreTurn() => _ = InitSemaphore(ref _semaphore[0], 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Give()
    {
        if (_sleeper is not 0 and var sleeper && CurrentCore() is >= 0 and < 64 * MaskWords and var core)
        {
            ulong* mask = stackalloc ulong[MaskWords];
            mask[core / 64] = 1UL << (core % 64);
            _isBound = SetAffinity(sleeper, MaskBytes, mask) == 0;
        }

        _ = Post(ref _semaphore[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wait()
    {
        ulong* allowed = stackalloc ulong[MaskWords];
        nint self = CurrentThread();
        _sleeper = GetAffinity(self, MaskBytes, allowed) == 0 ? self : 0;
        while (Take(ref _semaphore[0]) != 0)
        {
            // A signal has interrupted the wait.
        }

        _sleeper = 0;
        if (_isBound)
        {
            _isBound = false;
            _ = SetAffinity(self, MaskBytes, allowed);
        }
    }

    [LibraryImport("libc", EntryPoint = "sem_init")]
    private static partial int InitSemaphore(ref long semaphore, int betweenProcesses, uint value);

    [LibraryImport("libc", EntryPoint = "sem_post")]
    private static partial int Post(ref long semaphore);

    [LibraryImport("libc", EntryPoint = "sem_wait")]
    private static partial int Take(ref long semaphore);

    [LibraryImport("libc", EntryPoint = "sched_getcpu")]
    private static partial int CurrentCore();

    [LibraryImport("libc", EntryPoint = "pthread_self")]
    private static partial nint CurrentThread();

    [LibraryImport("libc", EntryPoint = "pthread_getaffinity_np")]
    private static partial int GetAffinity(nint thread, nint bytes, ulong* mask);

    [LibraryImport("libc", EntryPoint = "pthread_setaffinity_np")]
    private static partial int SetAffinity(nint thread, nint bytes, ulong* mask);
}
