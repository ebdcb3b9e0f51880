using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ahb.Solvers;
using Microsoft.Win32.SafeHandles;

namespace Ahb.Sweep;

/// <summary>
/// An interpreter's process and its pipes. One thread at a time exchanges messages with it, while the clock's thread ends
/// it if an answer is overdue or no longer wanted.
/// </summary>
internal sealed partial class PythonProcess : IDisposable
{
    private const int KillSignal = 9;
    private const int TerminateSignal = 15;
    private const int KilledBySignal = 128;

    private static readonly int DumpSignal = OperatingSystem.IsMacOS() ? 31 : 12;
    private static readonly TimeSpan ExitPatience = TimeSpan.FromSeconds(1);

    // Nothing is written to it. The child has the system kill it when this end closes, as it does even after kill -9.
    private readonly AnonymousPipeServerStream _lifeline = new(PipeDirection.Out, HandleInheritability.Inheritable);
    private readonly Lock _gate = new();
    private readonly ScriptFiles _files;
    private readonly Process _process;
    private readonly PythonOutput _output;
    private readonly FileStream _requests;
    private readonly FileStream _replies;

    private PythonDocument? _reply;
    private PluginJob? _waiter;
    private double _endOfCall;
    private bool _isBrokenOff;
    private bool _hasEnded;
    private double _processorSeconds;
    private double _unreportedSeconds;

    public PythonProcess(Interpreter interpreter, ScriptFiles files)
    {
        _files = files;
        try
        {
            _process = Process.Start(interpreter.StartInfo(files.Path, _lifeline.GetClientHandleAsString()))!;
        }
        catch (Win32Exception error)
        {
            string reason = Marshal.GetPInvokeErrorMessage(error.NativeErrorCode);
            throw new FailureException($"{interpreter.Command} cannot be started: {reason}. {Interpreter.Remedy}");
        }
        finally
        {
            _lifeline.DisposeLocalCopyOfClientHandle();
        }

        _output = new(_process.StandardError, files.Name);
        _requests = Unbuffered(_process.StandardInput.BaseStream, FileAccess.Write);
        _replies = Unbuffered(_process.StandardOutput.BaseStream, FileAccess.Read);
        AwakeClock.Ticked += Watch;
    }

    /// <summary>Whether a call has found it dead, or has ended it.</summary>
    public bool HasFailed => _hasEnded;

    public bool IsAlive => !_hasEnded && !_process.HasExited;

    /// <summary>What came with the last reply.</summary>
    public PythonDocument Reply => _reply ?? throw new InvalidOperationException("The child's reply has no document.");

    private static ReadOnlySpan<byte> Greeting => "\0ahb\0"u8;

    /// <summary>Sends the child its code, and waits until it is ready for messages.</summary>
    public void Greet(PluginJob job)
    {
        BeginCall(job, job.EndOfCall(AwakeClock.Seconds));
        try
        {
            _requests.Write(Interpreter.Sources);

            // A wrapper or a site's start-up file may print something first.
            for (int matched = 0; matched < Greeting.Length;)
            {
                int next = _replies.ReadByte() is >= 0 and var read ? read : throw new EndOfStreamException();
                matched = next == Greeting[matched] ? matched + 1 : 0;
            }
        }
        catch (IOException)
        {
            EndCall();
            string? said = End(job);
            throw new FailureException($"{said ?? $"{_process.StartInfo.FileName} ended without a word."} {Interpreter.Remedy}");
        }

        EndCall();
        _output.IsShown = true;
    }

    /// <summary>Sends a message and waits for the child's next. An error of the script's is thrown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PythonHeader Exchange(PluginJob job, PythonCode code, int argument = 0, double number = 0, PythonDocument? sent = null)
    {
        double start = AwakeClock.Seconds;
        PythonHeader reply = default;
        bool isAnswered = false;
        BeginCall(job, job.EndOfCall(start));
        try
        {
            Send(new(code, (short)(sent is null ? 0 : sent.Arrays.Count + 1), argument, number), sent);
            _replies.ReadExactly(MemoryMarshal.AsBytes(new Span<PythonHeader>(ref reply)));
            _reply = reply.Parts == 0 ? null : ReadDocument(reply.Parts);
            isAnswered = true;
        }
        catch (IOException)
        {
            // The child has died, which is explained below.
        }
        finally
        {
            // After any other exception, half a message may be left in a pipe.
            _hasEnded = !EndCall() || !isAnswered;
        }

        if (_hasEnded)
        {
            throw ExplainEnd(job);
        }

        job.AddCall(AwakeClock.Seconds - start, reply.Number - _processorSeconds);
        _processorSeconds = reply.Number;
        return reply.Code != PythonCode.Error
            ? reply
            : throw new ScriptException(Reply.Get<string>("message"), Reply.Get<string>("details"));
    }

    /// <summary>Lets the interpreter end by itself if it does so soon, so that it flushes the script's files.</summary>
    public void Dispose()
    {
        AwakeClock.Ticked -= Watch;
        bool wasRunning = !_process.HasExited;
        _requests.Dispose();
        _replies.Dispose();
        _process.StandardInput.BaseStream.Dispose();
        _process.WaitForExit(_hasEnded ? TimeSpan.Zero : ExitPatience);

        // The id of one that died long ago may be another's by now.
        if (wasRunning)
        {
            KillGroup();
        }

        _output.Finish();
        _process.StandardOutput.Dispose();
        _lifeline.Dispose();
        _process.Dispose();
    }

    // The pipe's own stream goes through a socket's machinery, which costs as much as the system call.
    private static FileStream Unbuffered(Stream pipe, FileAccess access) =>
        new(new SafeFileHandle(((PipeStream)pipe).SafePipeHandle.DangerousGetHandle(), ownsHandle: false), access, bufferSize: 0);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    private static string HowItEnded(int exitCode) => (exitCode - KilledBySignal) switch
    {
        KillSignal => "was killed, as the system does when memory runs out. A lower --jobs needs less",
        11 => "crashed with a segmentation fault",
        6 => "aborted",
        > 0 and < 32 and var signal => $"was ended by signal {signal}",
        _ => $"ended with exit code {exitCode} in the middle of a call, as os._exit makes it",
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(PythonHeader header, PythonDocument? document)
    {
        _requests.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<PythonHeader>(in header)));
        if (document is not null)
        {
            SendParts(document);
        }
    }

    private void SendParts(PythonDocument document)
    {
        foreach (byte[] part in document.Parts)
        {
            _requests.Write(BitConverter.GetBytes(part.LongLength));
            _requests.Write(part);
        }
    }

    private PythonDocument ReadDocument(int count)
    {
        var (parts, length) = (new byte[count][], new byte[sizeof(long)]);
        for (int part = 0; part < count; part++)
        {
            _replies.ReadExactly(length);
            _replies.ReadExactly(parts[part] = new byte[BitConverter.ToInt64(length)]);
        }

        return PythonDocument.Of(parts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginCall(PluginJob job, double end)
    {
        lock (_gate)
        {
            (_waiter, _endOfCall) = (job, end);
        }
    }

    /// <summary>False if the call was broken off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndCall()
    {
        lock (_gate)
        {
            _waiter = null;
            return !_isBrokenOff;
        }
    }

    // The first signal makes the child dump its stack and die. One that is still there at the next tick is killed.
    private void Watch()
    {
        lock (_gate)
        {
            if (_waiter is not null && _isBrokenOff)
            {
                KillGroup();
            }
            else if (_waiter is not null && (_waiter.Cancellation.IsCancellationRequested || AwakeClock.Seconds > _endOfCall))
            {
                (_isBrokenOff, _unreportedSeconds) = (true, UnreportedSeconds());
                _ = Signal(_process.Id, DumpSignal);
            }
        }
    }

    private double UnreportedSeconds()
    {
        try
        {
            return Math.Max(0, _process.TotalProcessorTime.TotalSeconds - _processorSeconds);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has just ended by itself.
            return 0;
        }
    }

    // The group has whatever the script started. The process may not have formed it yet, or be a wrapper around Python.
    private void KillGroup()
    {
        _ = Signal(-_process.Id, KillSignal);
        _process.Kill();
        _lifeline.Dispose();
    }

    /// <summary>Makes sure that a child that does not answer is gone, and returns its last line.</summary>
    private string? End(PluginJob job)
    {
        _hasEnded = true;
        _process.WaitForExit(ExitPatience);
        KillGroup();
        _process.WaitForExit(ExitPatience);

        // A scheduler sends this signal to ahb and its children at once. The job is then handed back, and has not failed.
        if (_process.HasExited && _process.ExitCode == KilledBySignal + TerminateSignal)
        {
            job.Cancellation.WaitHandle.WaitOne(2 * ExitPatience);
        }

        job.Cancellation.ThrowIfCancellationRequested();
        return _output.Finish();
    }

    private Exception ExplainEnd(PluginJob job)
    {
        End(job);
        job.AddCall(0, _unreportedSeconds);
        string place = _output.PlaceIn(_files.Texts.Keys) is var (file, line)
            ? $"{Path.GetFileName(file)}, line {line}"
            : _files.Name;
        return _isBrokenOff
            ? new OutOfTimeException($"{place}: A call did not return in time, so Python was stopped. "
                + "Look for an endless loop, or raise max_seconds.")
            : new FailureException($"{place}: Python {HowItEnded(_process.HasExited ? _process.ExitCode : 0)}.");
    }
}

/// <summary>An exception in a script. --verbose shows its traceback.</summary>
internal sealed class ScriptException(string message, string traceback) : Exception(message)
{
    public override string ToString() => traceback;
}
