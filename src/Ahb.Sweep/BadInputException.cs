namespace Ahb.Sweep;

/// <summary>Something the user gave is wrong. The message names the cause, the place and the remedy.</summary>
public sealed class BadInputException(string message) : Exception(message);
