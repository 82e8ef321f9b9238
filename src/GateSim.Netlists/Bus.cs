using System.Globalization;

namespace GateSim.Netlists;

/// <summary>Ports that belong together: those named <c>name[i]</c> for a run of indices, or else one port alone.</summary>
/// <param name="Name">The name without the index.</param>
/// <param name="LowIndex">The lowest index, or null for a port that is no bus.</param>
/// <param name="Bits">The ports, least significant first.</param>
public sealed record Bus(string Name, int? LowIndex, ImmutableArray<Port> Bits)
{
    /// <summary>Whether the lowest index is that of the most significant bit.</summary>
    internal bool IsAscending => Bits[0].IsAscending;

    /// <summary>The indices of the most and of the least significant bit, or null for a port that is no bus.</summary>
    internal (int Left, int Right)? Range => LowIndex is null ? null : (IndexOf(Bits.Length - 1), IndexOf(0));

    /// <summary>Groups ports in order of first appearance. Bits with gaps between their indices stay on their own.</summary>
    public static ImmutableArray<Bus> Group(IEnumerable<Port> ports)
    {
        (Port Port, string Stem, int? Index)[] parsed = [.. ports.Select(Parse)];
        Dictionary<string, Bus> buses = [];
        foreach (IGrouping<string, (Port Port, string Stem, int? Index)> group in parsed.GroupBy(bit => bit.Stem))
        {
            (Port Port, string Stem, int? Index)[] bits = [.. group.OrderBy(bit => bit.Index)];
            if ((long?)bits[^1].Index - bits[0].Index == bits.Length - 1)
            {
                IEnumerable<Port> rising = bits.Select(bit => bit.Port);
                buses[group.Key] = new Bus(group.Key, bits[0].Index, [.. bits[0].Port.IsAscending ? rising.Reverse() : rising]);
            }
        }

        return
        [
            .. parsed
                .Select(bit => buses.GetValueOrDefault(bit.Stem) ?? new Bus(bit.Port.Name, null, [bit.Port]))
                .Distinct<Bus>(ReferenceEqualityComparer.Instance),
        ];
    }

    /// <summary>The index of a bit that is counted from the least significant.</summary>
    internal int IndexOf(int bit) => LowIndex.GetValueOrDefault() + (IsAscending ? Bits.Length - 1 - bit : bit);

    private static (Port Port, string Stem, int? Index) Parse(Port port) =>
        port.Name.EndsWith(']')
        && port.Name.LastIndexOf('[') is > 0 and int open
        && port.Name[(open + 1)..^1] is not (['0', _, ..] or ['-', '0', ..] or ['+', ..]) and var digits
        && int.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int index)
            ? (port, port.Name[..open], index)
            : (port, port.Name, null);
}
