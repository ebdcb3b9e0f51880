using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace Ahb.Sweep;

/// <summary>
/// A plugin in Python: its kinds, and the children that run it. A job takes a child when it first needs one and gives it
/// back at its end, so there are as many as jobs run at once.
/// </summary>
internal sealed class PythonScript
{
    private readonly Stack<PythonChild> _idle = [];
    private readonly Interpreter _interpreter;
    private readonly ScriptFiles _files;
    private readonly string _hash;
    private string? _copies;

    private PythonScript(string path, Interpreter interpreter)
    {
        (_interpreter, _files) = (interpreter, new(path));
        var first = new PythonChild(interpreter, _files, CancellationToken.None);
        _idle.Push(first);
        foreach (var (file, text) in first.Script.Json["texts"]!.AsObject())
        {
            _files.Texts[file] = text!.GetValue<string>();
        }

        (_hash, Versions) = (first.Script.Get<string>("hash"), first.Script.Get<string>("versions"));
        Identity = $"{_files.Name}@{_hash}";
        try
        {
            Kinds = [.. first.Script.Json["kinds"]!.AsArray().Select(kind => KindOf(kind!))];
        }
        catch
        {
            Release();
            throw;
        }
    }

    /// <summary>The script's name, and the hash of it and its local modules.</summary>
    public string Identity { get; }

    /// <summary>Those of Python and of the packages that the script imports.</summary>
    public string Versions { get; }

    public IReadOnlyList<Kind> Kinds { get; }

    public static PythonScript Load(string path, Interpreter interpreter)
    {
        PythonScript script;
        try
        {
            script = File.Exists(path) ? new(path, interpreter) : throw new FileNotFoundException("There is no such file.");
        }
        catch (Exception error)
        {
            string remedy = error.Message.Contains("ModuleNotFoundError", StringComparison.Ordinal)
                ? $" Install it for {interpreter.Command}, or set AHB_PYTHON to a Python that has it."
                : "";
            throw new BadInputException($"The plugin {path} cannot be loaded: {error.Message}{remedy}");
        }

        if (script.Kinds.Count == 0)
        {
            script.Release();
            throw new BadInputException(
                $"The plugin {path} has no problem or method. Write @ahb.problem or @ahb.method above a function.");
        }

        return script;
    }

    /// <summary>The child that works for a job. One that has died is replaced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PythonChild ChildOf(PluginJob job) => job.Hold(this, static script => new Lease(script)).ChildFor(job);

    /// <summary>The path of a copy of a file setting's file, which lasts until the script is released.</summary>
    public string CopyOf(InputReference input, Inputs inputs)
    {
        lock (_idle)
        {
            _copies ??= Directory.CreateTempSubdirectory("ahb-").FullName;
            var copy = new FileInfo(Path.Combine(_copies, input.Hash, PackedFile.NameOf(input)));
            if (!copy.Exists)
            {
                string partial = Path.Combine(_copies, "partial");
                File.WriteAllBytes(partial, PackedFile.Unpack(inputs.Find(input.Hash)!));
                copy.Directory!.Create();
                File.Move(partial, copy.FullName);
                File.SetAttributes(copy.FullName, FileAttributes.ReadOnly);
            }

            return copy.FullName;
        }
    }

    /// <summary>Ends the idle children. The script stays usable.</summary>
    public void Release()
    {
        PythonChild[] children;
        lock (_idle)
        {
            children = [.. _idle];
            _idle.Clear();
        }

        Parallel.ForEach(children, child => child.Dispose());
        if (Interlocked.Exchange(ref _copies, null) is { } copies && Directory.Exists(copies))
        {
            Directory.Delete(copies, recursive: true);
        }
    }

    private Kind KindOf(JsonNode kind)
    {
        var function = new PythonFunction(this, kind);
        return function.Table == "problem" ? new PythonProblemKind(this, function) : new PythonMethodKind(this, function);
    }

    private PythonChild Take(CancellationToken cancellation)
    {
        lock (_idle)
        {
            while (_idle.TryPop(out var idle))
            {
                if (idle.IsAlive)
                {
                    return idle;
                }

                idle.Dispose();
            }
        }

        var child = new PythonChild(_interpreter, _files, cancellation);
        if (child.Script.Get<string>("hash") != _hash)
        {
            child.Dispose();
            throw new FailureException($"{_files.Name} now imports other code than when ahb started. Start ahb again.");
        }

        return child;
    }

    private void GiveBack(PythonChild child)
    {
        if (!child.IsAlive)
        {
            child.Dispose();
            return;
        }

        lock (_idle)
        {
            _idle.Push(child);
        }
    }

    private sealed class Lease(PythonScript script) : IDisposable
    {
        private PythonChild? _child;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public PythonChild ChildFor(PluginJob job) => _child is { HasFailed: false } child ? child : Replace(job);

        public void Dispose()
        {
            if (_child is { } child)
            {
                _child = null;
                script.GiveBack(child);
            }
        }

        private PythonChild Replace(PluginJob job)
        {
            Dispose();
            return _child = script.Take(job.Cancellation);
        }
    }
}
