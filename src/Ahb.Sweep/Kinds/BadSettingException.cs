namespace Ahb.Sweep;

/// <summary>A setting that does not fit the others. The study's reader adds the line that it stands on.</summary>
internal sealed class BadSettingException(string key, string message) : Exception(message)
{
    public string Key => key;
}
