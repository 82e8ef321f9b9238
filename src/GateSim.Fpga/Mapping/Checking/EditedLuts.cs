using GateSim.Fpga.Mapping.Optimization;

namespace GateSim.Fpga.Mapping.Checking;

/// <summary>
/// A netlist's LUTs after some edits. Each edit is first shown to keep its LUT's function, for every value of its window's
/// inputs.
/// </summary>
internal sealed class EditedLuts
{
    private readonly Netlist netlist;
    private readonly Dictionary<NetId, Edit> latest = [];

    public EditedLuts(Netlist netlist, IEnumerable<Edit> edits)
    {
        this.netlist = netlist;
        foreach (Edit edit in edits)
        {
            for (int word = 0; word < 1 << Math.Max(0, edit.Window.Length - TruthTable.MaxInputs); word++)
            {
                Dictionary<int, ulong> values = edit
                    .Window.Index()
                    .ToDictionary(input => input.Item, input => ValuesOf(input.Index, word));
                ulong after = Apply(edit.Table, edit.Fanins, values);
                MappingChecker.Require(
                    !values.ContainsKey(edit.Lut.Index) && after == ValueOf(edit.Lut.Index, values),
                    "an edit changes the logic",
                    netlist,
                    edit.Lut
                );
            }

            latest[edit.Lut] = edit;
        }
    }

    public int[] FaninsOf(NetId lut) =>
        latest.GetValueOrDefault(lut)?.Fanins ?? Array.ConvertAll(netlist.FaninsOf(lut).ToArray(), fanin => fanin.Index);

    public ulong TableOf(NetId lut) => latest.GetValueOrDefault(lut)?.Table ?? netlist.TableOf(lut);

    /// <summary>One word of the truth table of a window's input.</summary>
    private static ulong ValuesOf(int input, int word) =>
        input < TruthTable.MaxInputs
            ? TruthTable.Variable(input)
            : TruthTable.Constant((word >> (input - TruthTable.MaxInputs) & 1) != 0);

    private ulong Apply(ulong table, int[] fanins, Dictionary<int, ulong> values) =>
        TruthTable.Apply(table, Array.ConvertAll(fanins, fanin => ValueOf(fanin, values)));

    private ulong ValueOf(int index, Dictionary<int, ulong> values)
    {
        if (!values.TryGetValue(index, out ulong value))
        {
            var net = new NetId(index);
            MappingChecker.Require(netlist.KindOf(net) == NetKind.Lut, "an edit reaches beyond its window", netlist, net);
            value = Apply(TableOf(net), FaninsOf(net), values);
            values[index] = value;
        }

        return value;
    }
}
