namespace Ahb.Sweep;

/// <summary>The input was fine but the work could not be done. The message is written for the user.</summary>
public sealed class FailureException(string message, Exception? cause = null) : Exception(message, cause);
