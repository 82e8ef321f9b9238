using System.Globalization;
using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>Collects what had to be built otherwise than a user would expect, so that no figure is large without a word.</summary>
internal sealed class Shortfalls(Device device)
{
    private readonly OrderedDictionary<(string Resource, string Cell), (int Count, long Bits)> lacking = [];
    private readonly List<string> notes = [];

    /// <summary>Counts one cell that becomes logic since the device has no such resource, or none left.</summary>
    public void Lacks(string resource, string cell, long bits)
    {
        (int count, long before) = lacking.GetValueOrDefault((resource, cell));
        lacking[(resource, cell)] = (count + 1, before + bits);
    }

    public void Note(FormattableString sentence) => notes.Add(sentence.ToString(CultureInfo.InvariantCulture));

    public ImmutableArray<string> ToWarnings() =>
        [
            .. lacking.Select(item =>
                $"{device.Name} has no {item.Key.Resource}, "
                + $"so {Subject(item.Key.Cell, item.Value.Count, item.Value.Bits)} built from other logic."
            ),
            .. notes.Distinct(),
        ];

    /// <summary>Such as "2 memories of 4,096 bits in all are".</summary>
    private static string Subject(string cell, int count, long bits)
    {
        string size =
            bits == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $" of {bits:N0} bits{(count > 1 ? " in all" : "")}");
        return $"{Counted(count, cell)}{size} {(count == 1 ? "is" : "are")}";
    }

    private static string Counted(int count, string noun) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{count:N0} {(count == 1 ? noun : noun.EndsWith('y') ? $"{noun[..^1]}ies" : $"{noun}s")}"
        );
}
