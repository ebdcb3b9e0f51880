namespace Ahb.Sweep;

/// <summary>A job that is to join a <see cref="LockStep"/>, with the memory that is set aside for it.</summary>
internal sealed record Companion(Assignment Assignment, IDisposable Room);
