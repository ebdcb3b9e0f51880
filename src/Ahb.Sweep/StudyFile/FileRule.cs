namespace Ahb.Sweep;

/// <summary>A file of any format, which only a plugin can read.</summary>
internal sealed record FileRule : InputRule
{
    public override string Accepted => "a file";

    public override Value Read(string name, TomlNode node)
    {
        string typed = node.Content is string { Length: > 0 } text ? text : throw Refuse(name, node, "Name a file in quotes.");
        var value = Keep(typed, PackedFile.Pack(BytesOf(Path.Combine(Files.Folder, UserPath.Expand(typed)), typed)));
        value.Input.IsPackedFile = true;
        return value;
    }

    private static byte[] BytesOf(string path, string typed)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : throw new BadInputException(
                $"There is no file '{path}'. {UserPath.WindowsRemedy(typed) ?? "Paths are relative to the study file."}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path} cannot be read: {error.Message} Check its permissions and its size.");
        }
    }
}
