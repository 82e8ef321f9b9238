using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>Collects what had to be built otherwise than a user would expect, so that no figure is large unexplained.</summary>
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

    /// <summary>Adds a warning, given in pieces that blanks will join.</summary>
    public void Note(params FormattableString[] pieces) =>
        notes.Add(string.Join(' ', pieces.Select(FormattableString.Invariant)));

    public ImmutableArray<string> ToWarnings() => [.. lacking.Keys.Select(SentenceOn), .. notes.Distinct()];

    private string SentenceOn((string Resource, string Cell) lack)
    {
        string cell = lack.Cell;
        (int count, long bits) = lacking[lack];
        string size = bits == 0 ? "" : FormattableString.Invariant($" of {bits:N0} bits{(count > 1 ? " in all" : "")}");
        string plural = cell.EndsWith('y') ? $"{cell[..^1]}ies" : $"{cell}s";
        string subject = count == 1 ? $"1 {cell}{size} is" : FormattableString.Invariant($"{count:N0} {plural}{size} are");
        return $"{device.Name} has no {lack.Resource}, so {subject} built from other logic.";
    }
}
