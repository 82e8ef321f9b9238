using GateSim.Netlists.Rewriting;

namespace GateSim.Netlists.Cells;

/// <summary>What a design reads on a bidirectional pad: its own value while it drives the pad, and otherwise the one from outside.</summary>
internal sealed class PadReadBack : WordCell
{
    private const int Outside = 2;

    private PadReadBack()
        : base("pad", [new("enabled", 1), new("driven", 1), new("outside", 1)], [new("read", 1) { Follows = [0, 1, Outside] }])
    { }

    public static PadReadBack Type { get; } = new();

    /// <summary>
    /// The part of a netlist that lies within its pads. The pad itself joins the two directions, so that takes no LUT, and no
    /// path is timed out through a pad and back in.
    /// </summary>
    public static Netlist Cut(Netlist netlist)
    {
        Substitution[] wires = [.. netlist.Cells.Where(cell => cell.Type == Type).Select(FromOutside)];
        return wires is [] ? netlist : new Substituter(netlist, wires).Run().Netlist;
    }

    private protected override Signal[][] Define(NetlistBuilder b, Signal[][] inputs) =>
        [
            [b.SharedMux(inputs[0][0], inputs[1][0], inputs[Outside][0])],
        ];

    private static Substitution FromOutside(Cell pad)
    {
        var patch = new SubstitutionBuilder(pad.Scope);
        patch.Replace(pad.Outputs[0], patch.Read(pad.Inputs[Outside]));
        return patch.Build();
    }
}
