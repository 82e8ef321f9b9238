using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Timing;

/// <summary>Which pin of its site each input of a LUT is on. A router gives the fastest to the nets with the least slack.</summary>
internal sealed class LutPins
{
    private readonly PackedDesign packing;

    public LutPins(PackedDesign packing)
    {
        // Until pins are assigned, every input is taken to get an average one. An address of a memory keeps that.
        this.packing = packing;
        AtomGraph atoms = packing.Atoms;
        int typical = (int)packing.Device.Delays.LutPins.Average();
        Delays = Array.ConvertAll(atoms.Sinks, sink =>
            atoms.Is(sink, AtomKind.Lut) || atoms.PrimitiveOf(sink)?.Kind is PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister
                ? typical
                : 0
        );
    }

    /// <summary>For each connection, the delay of its pin.</summary>
    public int[] Delays { get; }

    /// <summary>Assigns all pins anew, and returns whether any moved.</summary>
    public bool Assign(long[] slacks)
    {
        AtomGraph atoms = packing.Atoms;
        ImmutableArray<int> pins = packing.Device.Delays.LutPins;
        bool moved = false;
        Span<(long Slack, int Connection)> inputs = stackalloc (long, int)[2 * TruthTable.MaxInputs];
        Span<NetId> nets = stackalloc NetId[2 * TruthTable.MaxInputs];
        foreach (Site site in pins[0] == pins[^1] ? [] : packing.Sites)
        {
            int count = 0;
            int taken = 0;
            foreach (AtomId lut in (ReadOnlySpan<AtomId>)[site.Lut, site.SecondLut])
            {
                for (
                    int input = lut.Exists ? atoms.Inputs.StartOf(lut) : 0;
                    lut.Exists && input < atoms.Inputs.StartOf(lut + 1);
                    input++
                )
                {
                    // The present pin is left out of the slack, or a slow pin would make its net look as if it deserved a fast one.
                    (long Slack, int) entry = (slacks[input] + Delays[input], input);
                    int place = count++;
                    for (; place > 0 && inputs[place - 1].Slack > entry.Slack; place--)
                    {
                        inputs[place] = inputs[place - 1];
                    }

                    inputs[place] = entry;
                }
            }

            int fastest = site.SecondLut.Exists ? pins.Length - packing.Device.Clb.PairedLutInputs : 0;
            foreach ((_, int input) in inputs[..count])
            {
                int pin = 0;
                for (nets[taken] = atoms.Inputs.Items[input]; nets[pin] != nets[taken]; pin++) { }
                taken = Math.Max(taken, pin + 1);
                moved |= Delays[input] != pins[fastest + pin];
                Delays[input] = pins[fastest + pin];
            }
        }

        return moved;
    }
}
