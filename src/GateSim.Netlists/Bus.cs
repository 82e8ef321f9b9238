using System.Globalization;

namespace GateSim.Netlists;

/// <summary>Ports that belong together: those named <c>name[i]</c> for a run of indices, or else one port alone.</summary>
/// <param name="Name">The name without the index.</param>
/// <param name="LowIndex">The index of the least significant bit, or null for a port that is no bus.</param>
/// <param name="Bits">The ports, least significant first.</param>
public sealed record Bus(string Name, int? LowIndex, ImmutableArray<Port> Bits)
{
    /// <summary>Groups ports in order of first appearance. Bits with gaps between their indices stay on their own.</summary>
    public static ImmutableArray<Bus> Group(IEnumerable<Port> ports)
    {
        (Port Port, string Stem, int? Index)[] parsed = [.. ports.Select(Parse)];
        Dictionary<string, Bus> buses = [];
        foreach (IGrouping<string, (Port Port, string Stem, int? Index)> group in parsed.GroupBy(bit => bit.Stem))
        {
            (Port Port, string Stem, int? Index)[] bits = [.. group.OrderBy(bit => bit.Index)];
            if (bits[^1].Index - bits[0].Index == bits.Length - 1)
            {
                buses[group.Key] = new Bus(group.Key, bits[0].Index, [.. bits.Select(bit => bit.Port)]);
            }
        }

        return
        [
            .. parsed
                .Select(bit => buses.GetValueOrDefault(bit.Stem) ?? new Bus(bit.Port.Name, null, [bit.Port]))
                .Distinct<Bus>(ReferenceEqualityComparer.Instance),
        ];
    }

    private static (Port Port, string Stem, int? Index) Parse(Port port) =>
        port.Name.EndsWith(']')
        && port.Name.LastIndexOf('[') is > 0 and int open
        && port.Name[(open + 1)..^1] is not ['0', _, ..] and var digits
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            ? (port, port.Name[..open], index)
            : (port, port.Name, null);
}
