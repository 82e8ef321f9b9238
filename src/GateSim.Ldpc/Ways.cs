using System.Globalization;
using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc;

/// <summary>
/// How each check node is split: into a number of kept parts, or by where its inputs lie. A number converts to it, and with 0,
/// the default, the mapper shapes a node freely.
/// </summary>
public readonly record struct Ways
{
    /// <summary>
    /// Splits each check node in its own way, by where its inputs lie. An estimate works that out, and until then the inputs
    /// are grouped in their order.
    /// </summary>
    public static Ways Auto => new() { IsAuto = true };

    /// <summary>The parts of each check node, or 0 where they have no common number.</summary>
    public int Count { get; private init; }

    /// <summary>Whether the nodes are split by where their inputs lie.</summary>
    public bool IsAuto { get; private init; }

    /// <summary>The parts that were worked out for <see cref="Auto"/>.</summary>
    internal CheckPartition? Partition { get; private init; }

    /// <summary>Splits each check node into so many parts.</summary>
    public static implicit operator Ways(int count) => new() { Count = count };

    /// <summary>The number, or <c>auto</c>, as the command line takes it.</summary>
    public override string ToString() => IsAuto ? "auto" : Count.ToString(CultureInfo.InvariantCulture);

    internal static Ways Of(CheckPartition partition) => Auto with { Partition = partition };
}
