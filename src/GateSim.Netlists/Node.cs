namespace GateSim.Netlists;

/// <summary>
/// The stored form of a net's driver. Fanins are a slice of one array that all nodes share. The payload is a LUT's
/// truth table, or a register's position among the registers.
/// </summary>
internal readonly record struct Node(NetKind Kind, int FirstFanin, int FaninCount, ulong Payload, string Scope, string? Name);
