namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

// Memories.
internal sealed partial class GhdlTranslator
{
    private ILookup<int, GhdlGate> Readers => field ??= module.Readers();

    /// <summary>The ports hang from the memory in a chain, in the order in which they act. A wide one is several words.</summary>
    private void WriteMemory(GhdlGate memory)
    {
        List<GhdlGate> chain = [memory];
        for (int link = 0; link < chain.Count; link++)
        {
            chain.AddRange([.. Readers[chain[link].Outputs[0].Number].Where(gate => gate.IsMemory).Except(chain)]);
        }

        List<GhdlGate> ports = chain[1..].FindAll(port => port.Kind != "$mem_multiport");
        int width = ports.Min(port => DataOf(port).Width);
        int words = memory.Outputs[0].Width / width;

        // GHDL counts an array that is declared with 'to' from its far end. Counting it back spares a subtractor at each port.
        bool isReversed = ports.All(port =>
            DataOf(port).Width == width
            && DriverOf(port.Inputs[1]) is { Kind: "$sub" } minus
            && DriverOf(minus.Inputs[0]) is { Kind: GhdlGate.Constant } last
            && last.Values[0] == $"{words - 1:x}"
        );
        string array = NameOf(memory.Outputs[0]);
        string contents = memory.Kind == "$memory_init" ? ConstantOn(memory.Inputs[^1]) : "";
        Line($"{memory.Attributes}reg {RangeOf(width)} {array} [0:{words - 1}];");
        foreach ((int index, char[] word) in contents.Chunk(width).Index().Where(word => word.Item.Contains('1')))
        {
            Line($"initial {array}[{(isReversed ? index : words - 1 - index)}] = {width}'b{new string(word)};");
        }

        foreach (IGrouping<string, GhdlGate> writes in ports.Where(port => port.Kind == "$mem_wr_sync").GroupBy(ClockOf))
        {
            IEnumerable<string> stores = writes.Select(port =>
                $"if ({NameOf(port.Inputs[3])}) {WordOf(port)} <= {NameOf(DataOf(port))}; "
            );
            Line($"always @({writes.Key}) begin {string.Concat(stores)}end");
        }

        foreach (GhdlGate port in ports.Where(port => port.Kind != "$mem_wr_sync"))
        {
            // A variable shows at once what the same process has written.
            string seen = ports
                .TakeWhile(other => other != port)
                .Where(other =>
                    other.Kind == "$mem_wr_sync"
                    && (port.Kind == "$mem_rd_sync" ? other.Inputs[2] == port.Inputs[2] : IsOnlySampled(DataOf(port)))
                    && DataOf(other).Width == DataOf(port).Width
                )
                .Aggregate(WordOf(port), (stored, write) => $"{Hits(write, port)} ? {NameOf(DataOf(write))} : {stored}");
            Line(
                port.Kind == "$mem_rd"
                    ? $"assign {NameOf(DataOf(port))} = {seen};"
                    : $"always @({ClockOf(port)}) if ({NameOf(port.Inputs[3])}) {NameOf(DataOf(port))} <= {seen};"
            );
        }

        static GhdlNet DataOf(GhdlGate port) =>
            port.Kind == "$mem_wr_sync"
                ? port.Inputs[4] ?? throw new FormatException("a write port has no data")
                : port.Outputs[1];

        string ClockOf(GhdlGate port) =>
            DriverOf(port.Inputs[2]) is { Kind: "$posedge" or "$negedge" } edge
                ? $"{edge.Kind[1..]} {NameOf(edge.Inputs[0])}"
                : $"posedge {NameOf(port.Inputs[2])}";

        string AddressOf(GhdlGate port) => NameOf(isReversed ? DriverOf(port.Inputs[1])!.Inputs[1] : port.Inputs[1]);

        string Hits(GhdlGate write, GhdlGate read) =>
            NameOf(write.Inputs[3]) + (AddressOf(write) == AddressOf(read) ? "" : $" && {AddressOf(write)} == {AddressOf(read)}");

        string WordOf(GhdlGate port)
        {
            int parts = DataOf(port).Width / width;
            IEnumerable<string> each = Enumerable
                .Range(0, parts)
                .Select(part => $"{array}[{AddressOf(port)} * {parts} + {part}]");
            return parts > 1 ? $"{{{string.Join(", ", each.Reverse())}}}" : $"{array}[{AddressOf(port)}]";
        }
    }

    /// <summary>Whether a net reaches signals and instances only through flip-flops, as one read at a clock edge does.</summary>
    private bool IsOnlySampled(GhdlNet net)
    {
        List<GhdlNet> reached = [net];
        HashSet<GhdlNet> seen = [net];
        for (int next = 0; next < reached.Count; next++)
        {
            GhdlGate[] logic = [.. Readers[reached[next].Number].Where(gate => !IsClocked(gate))];
            if (logic.Any(gate => gate.IsSignal || gate.Kind == GhdlGate.Port || modules.ContainsKey(gate.Kind)))
            {
                return false;
            }

            reached.AddRange(logic.SelectMany(gate => gate.Outputs).Where(seen.Add));
        }

        return true;

        static bool IsClocked(GhdlGate gate) => gate.IsFlipFlop || gate.Kind is "$mem_wr_sync" or "$mem_rd_sync";
    }
}
