using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ahb.Sweep;

/// <summary>What a message to or from a Python child says. ahb_child/channel.py has the same codes.</summary>
internal enum PythonCode : short
{
    /// <summary>The child has done what was asked, or its method has ended.</summary>
    Done,

    /// <summary>It could not, and its document says why.</summary>
    Error,
    Load,

    /// <summary>Names the file of the <see cref="SharedVectors"/>.</summary>
    Map,
    Seed,

    /// <summary>The argument is the place in which the child keeps the problem, and later names it by.</summary>
    Build,

    /// <summary>This and the next two go both ways: to a script's operator, and from a script's method.</summary>
    Forward,
    Derivative,
    Adjoint,
    Start,

    /// <summary>Asks the method for its next iterate.</summary>
    Resume,
    Yield,
    Mirror,
    Norm,

    /// <summary>What the method asked for is in the output slot, or is the message's number.</summary>
    Answer,
    Stop,
}

/// <summary>The start of each message.</summary>
/// <param name="Code">What it says.</param>
/// <param name="Parts">How many strings of bytes follow, each after its length: JSON, and then arrays.</param>
/// <param name="Argument">Depends on the code.</param>
/// <param name="Number">From the child, all the processor time that it has used.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct PythonHeader(PythonCode Code, short Parts, int Argument, double Number);

/// <summary>What a larger message carries: JSON, and the arrays that it refers to by their position.</summary>
internal sealed class PythonDocument(JsonObject json)
{
    public JsonObject Json => json;

    public List<byte[]> Arrays { get; private init; } = [];

    public IEnumerable<byte[]> Parts => Arrays.Prepend(JsonSerializer.SerializeToUtf8Bytes(json));

    public static PythonDocument Of(byte[][] parts) => new(JsonNode.Parse(parts[0])!.AsObject()) { Arrays = [.. parts.Skip(1)] };

    /// <summary>Returns the array's position.</summary>
    public int Add<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        Arrays.Add(MemoryMarshal.AsBytes(values).ToArray());
        return Arrays.Count - 1;
    }

    public T[] Array<T>(int position)
        where T : struct => MemoryMarshal.Cast<byte, T>(Arrays[position]).ToArray();

    public T Get<T>(string name) => json[name]!.GetValue<T>();
}
