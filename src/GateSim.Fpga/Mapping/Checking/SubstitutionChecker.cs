using System.Runtime.InteropServices;

namespace GateSim.Fpga.Mapping.Checking;

/// <summary>
/// Simulates a substitution beside the cells and registers that it replaces, with all else cut away, and so with every
/// pin free. A clock counts as one more input, which is 1 in the steps in which it ticks. This is a test and no proof,
/// which for a multiplier or a large memory would take far longer than the estimate.
/// </summary>
internal sealed class SubstitutionChecker
{
    private const int Lanes = 64;
    private const int StatelessSteps = 8;
    private const int StatefulSteps = 48;

    private readonly Netlist miter;
    private readonly ulong[] values;
    private readonly SeededRandom random = new(1);

    /// <summary>The words of each memory that have been written, by lane and address.</summary>
    private readonly Dictionary<Cell, Dictionary<(int Lane, int Address), bool[]>> written = new(
        ReferenceEqualityComparer.Instance
    );

    private SubstitutionChecker(Netlist miter)
    {
        this.miter = miter;
        values = new ulong[miter.NetCount];
        foreach (Register register in miter.Registers)
        {
            values[register.Output.Index] = TruthTable.Constant(register.InitialValue);
        }

        foreach (Cell memory in miter.Cells)
        {
            written[memory] = [];
        }
    }

    public static void Check(Netlist source, Substitution substitution)
    {
        var b = new NetlistBuilder("miter");
        var before = new NetlistCopy(b, source, net => substitution.Covered.Contains(net) ? null : b.Input($"n{net.Index}"));
        var after = NetlistCopy.Of(b, substitution.Body, input => before.ImageOf(substitution.Inputs[input]));
        NetId[] compared = [.. substitution.Outputs.OfType<NetId>()];
        foreach ((int output, NetId net) in compared.Index())
        {
            b.Output($"out{output}", b.Xor(before.ImageOf(new Signal(net)), after.OutputAt(output)));
        }

        after.Finish();
        before.Finish();
        Netlist miter = Lowering.Expand(b.Build(), type => type is not Memory).Netlist;

        // A shift register has to be filled before its end shows anything.
        int steps =
            miter.Registers.IsEmpty && miter.Cells.IsEmpty
                ? StatelessSteps
                : StatefulSteps + (miter.Registers.Length / Math.Max(1, compared.Length));
        if (new SubstitutionChecker(miter).FirstDifference(steps) is { } differing)
        {
            MappingChecker.Require(false, "the primitives differ from what they replace", source, compared[differing]);
        }
    }

    private ulong ValueOf(Signal signal) => TruthTable.InvertIf(values[signal.Index], signal.IsInverted);

    private bool IsHigh(Signal signal, int lane) => (ValueOf(signal) >> lane & 1) != 0;

    private int? FirstDifference(int steps)
    {
        ulong[] near = new ulong[sizeof(int) * 8];
        ulong[] far = new ulong[sizeof(int) * 8];
        for (int bit = 0; bit < near.Length; bit++)
        {
            near[bit] = random.Next();
            far[bit] = near[bit] ^ (random.Next() & random.Next());
        }

        for (int step = 0; step < steps; step++)
        {
            foreach (Port input in miter.Inputs)
            {
                values[input.Signal.Index] = Skewed();
            }

            // Each lane keeps to two addresses, or a read would never meet a write.
            foreach (ImmutableArray<Signal> address in miter.Cells.SelectMany(AddressesOf))
            {
                ulong isNear = random.Next();
                foreach ((int bit, Signal pin) in address.Index().Where(pin => miter.KindOf(pin.Item.Net) == NetKind.Input))
                {
                    values[pin.Index] = TruthTable.InvertIf((isNear & near[bit]) | (~isNear & far[bit]), pin.IsInverted);
                }
            }

            Settle();
            int differing = miter.Outputs.TakeWhile(output => ValueOf(output.Signal) == 0).Count();
            if (differing < miter.Outputs.Length)
            {
                return differing;
            }

            Tick();
        }

        return null;
    }

    /// <summary>
    /// A quarter of the lanes are mostly 1 and a quarter mostly 0, for long carries, rare resets and steady enables.
    /// </summary>
    private ulong Skewed()
    {
        ulong rare = random.Next() & random.Next() & random.Next() & random.Next();
        return (random.Next() & 0xFFFFFFFF) | ((rare ^ 0xFFFF_0000_0000) & ~0xFFFFFFFFUL);
    }

    private static IEnumerable<ImmutableArray<Signal>> AddressesOf(Cell cell) =>
        cell.Inputs.Take(cell.Outputs.Length).Concat(((Memory)cell.Type).WritesOf(cell.Inputs).Select(write => write.Address));

    private void Settle()
    {
        List<ulong> arguments = [];
        foreach (NetId net in miter.Nets)
        {
            if (miter.IsLogic(net))
            {
                arguments.Clear();
                foreach (Signal fanin in miter.FaninsOf(net))
                {
                    arguments.Add(ValueOf(fanin));
                }

                values[net.Index] = miter.Evaluate(net, CollectionsMarshal.AsSpan(arguments));
            }
            else if (miter.CellAt(net) is { } memory && miter.PinAt(net) is { Bit: 0, Port: var port })
            {
                Read(memory, port);
            }
        }
    }

    private void Read(Cell memory, int port)
    {
        Span<ulong> bits = values.AsSpan(memory.Outputs[port][0].Index, memory.Outputs[port].Length);
        bits.Clear();
        for (int lane = 0; lane < Lanes; lane++)
        {
            bool[] word = WordAt(memory, lane, memory.Inputs[port]);
            for (int bit = 0; bit < word.Length; bit++)
            {
                bits[bit] |= word[bit] ? 1UL << lane : 0;
            }
        }
    }

    /// <summary>The stored word itself, or beyond the memory's end one of zeros that is not kept.</summary>
    private bool[] WordAt(Cell memory, int lane, ImmutableArray<Signal> pins)
    {
        MemoryShape shape = ((Memory)memory.Type).Shape;
        int address = 0;
        for (int bit = 0; bit < pins.Length; bit++)
        {
            address |= (int)(ValueOf(pins[bit]) >> lane & 1) << bit;
        }

        if (address >= shape.Words)
        {
            return new bool[shape.Width];
        }

        if (!written[memory].TryGetValue((lane, address), out bool[]? word))
        {
            word = FirstContents(shape, address);
            written[memory][(lane, address)] = word;
        }

        return word;

        static bool[] FirstContents(MemoryShape shape, int address) =>
            [.. Enumerable.Range(0, shape.Width).Select(bit => shape.StartsHigh(address, bit))];
    }

    private void Tick()
    {
        foreach (Cell memory in miter.Cells)
        {
            foreach (WritePort write in ((Memory)memory.Type).WritesOf(memory.Inputs))
            {
                for (int lane = 0; lane < Lanes; lane++)
                {
                    bool[] word = IsHigh(write.Clock, lane) ? WordAt(memory, lane, write.Address) : [];
                    for (int bit = 0; bit < word.Length; bit++)
                    {
                        if (IsHigh(write.Enables[bit], lane))
                        {
                            word[bit] = IsHigh(write.Data[bit], lane);
                        }
                    }
                }
            }
        }

        ulong[] next = [.. miter.Registers.Select(NextOf)];
        foreach ((Register register, ulong state) in miter.Registers.Zip(next))
        {
            values[register.Output.Index] = state;
        }
    }

    private ulong NextOf(Register register)
    {
        ulong state = values[register.Output.Index];
        ulong ticks = ValueOf(register.Clock ?? Signal.True);
        ulong reset = ValueOf(register.Reset);
        ulong loads = ticks & (ValueOf(register.Enable) | reset);
        ulong loaded = register.ResetValue ? ValueOf(register.Data) | reset : ValueOf(register.Data) & ~reset;
        return ((loads & loaded) | (~loads & state) | ValueOf(register.Preset)) & ~ValueOf(register.Clear);
    }
}
