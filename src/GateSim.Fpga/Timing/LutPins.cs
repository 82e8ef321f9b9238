using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Timing;

/// <summary>Which pin of its site each input of a LUT is on. A router gives the fastest to the most critical nets.</summary>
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
            atoms.Is(sink, AtomKind.Lut) || atoms.ModelOf(sink) is SlicePrimitive { IsLut: true } ? typical : 0
        );
    }

    /// <summary>For each connection, the delay of its pin.</summary>
    public int[] Delays { get; }

    /// <summary>Assigns all pins anew, and returns whether any moved.</summary>
    public bool Assign(long[] slacks)
    {
        AtomGraph atoms = packing.Atoms;
        ImmutableArray<int> pins = packing.Device.Delays.LutPins;
        if (pins[0] == pins[^1])
        {
            return false;
        }

        bool moved = false;
        Span<(long Slack, int Connection)> inputs = stackalloc (long, int)[2 * TruthTable.MaxInputs];
        Span<NetId> nets = stackalloc NetId[2 * TruthTable.MaxInputs];
        foreach (Site site in packing.Sites)
        {
            int count = InsertBySlack(site.Lut, slacks, inputs, 0);
            count = InsertBySlack(site.SecondLut, slacks, inputs, count);
            int fastest = site.SecondLut.Exists ? pins.Length - packing.Device.Clb.PairedLutInputs : 0;
            int taken = 0;
            foreach ((_, int input) in inputs[..count])
            {
                // A net that both LUTs read keeps the pin that it got first.
                nets[taken] = atoms.Inputs.Items[input];
                int pin = 0;
                while (nets[pin] != nets[taken])
                {
                    pin++;
                }

                taken = Math.Max(taken, pin + 1);
                moved |= Delays[input] != pins[fastest + pin];
                Delays[input] = pins[fastest + pin];
            }
        }

        return moved;
    }

    /// <summary>Sorts a LUT's inputs in among the first so many of a list, and returns how many there are then.</summary>
    private int InsertBySlack(AtomId lut, long[] slacks, Span<(long Slack, int Connection)> inputs, int count)
    {
        if (!lut.Exists)
        {
            return count;
        }

        for (int input = packing.Atoms.Inputs.StartOf(lut); input < packing.Atoms.Inputs.StartOf(lut + 1); input++)
        {
            // The present pin is left out of the slack, or a slow pin would make its net look as if it deserved a fast one.
            long slack = slacks[input] + Delays[input];
            int place = count;
            while (place > 0 && inputs[place - 1].Slack > slack)
            {
                inputs[place] = inputs[place - 1];
                place--;
            }

            inputs[place] = (slack, input);
            count++;
        }

        return count;
    }
}
