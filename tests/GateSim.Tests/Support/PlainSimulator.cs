namespace GateSim.Tests.Support;

/// <summary>The plain twin of the simulator: one bit a net, evaluated as the documentation of the netlist reads.</summary>
internal sealed class PlainSimulator
{
    private readonly Netlist netlist;
    private readonly bool[] values;

    public PlainSimulator(Netlist netlist)
    {
        this.netlist = netlist;
        values = new bool[netlist.NetCount];
        foreach (Register register in netlist.Registers)
        {
            values[register.Output.Index] = register.InitialValue;
        }
    }

    public bool this[Signal signal] => values[signal.Net.Index] ^ signal.IsInverted;

    /// <summary>Asserts that two netlists with the same ports, in order, give the same outputs on random inputs.</summary>
    public static void AssertSameBehaviour(Netlist expected, Netlist actual, int cycles = 40)
    {
        PlainSimulator left = new(expected);
        PlainSimulator right = new(actual);
        SeededRandom random = new(7);
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            bool[] inputs = [.. expected.Inputs.Select(_ => random.Next(2) == 1)];
            Assert.That(right.Settle(inputs), Is.EqualTo(left.Settle(inputs)), $"cycle {cycle}");
            left.Step();
            right.Step();
        }
    }

    /// <summary>Sets the inputs, and returns the outputs as a string of bits.</summary>
    public string Settle(IEnumerable<bool> inputs)
    {
        foreach ((Port port, bool value) in netlist.Inputs.Zip(inputs))
        {
            values[port.Signal.Net.Index] = value;
        }

        do
        {
            Evaluate();
        } while (ResetAsynchronously());
        return string.Concat(netlist.Outputs.Select(port => this[port.Signal] ? '1' : '0'));
    }

    private bool ResetAsynchronously()
    {
        Register[] changing =
        [
            .. netlist.Registers.Where(register =>
                values[register.Output.Index] ? this[register.Clear] : this[register.Preset] && !this[register.Clear]
            ),
        ];
        Array.ForEach(changing, register => values[register.Output.Index] ^= true);
        return changing.Length > 0;
    }

    private void Evaluate()
    {
        foreach (NetId net in netlist.Nets.Where(net => !netlist.FaninsOf(net).IsEmpty))
        {
            bool[] fanins = Array.ConvertAll(netlist.FaninsOf(net).ToArray(), fanin => this[fanin]);
            values[net.Index] = netlist.KindOf(net) switch
            {
                NetKind.And or NetKind.Keep => fanins.All(fanin => fanin),
                NetKind.Xor => fanins.Count(fanin => fanin) % 2 == 1,
                _ => (netlist.TableOf(net) >> fanins.Select((fanin, pin) => fanin ? 1 << pin : 0).Sum() & 1) == 1,
            };
        }
    }

    public void Step()
    {
        bool[] next =
        [
            .. netlist.Registers.Select(register =>
                this[register.Clear] || this[register.Preset] ? !this[register.Clear]
                : this[register.Reset] ? register.ResetValue
                : this[register.Enable] ? this[register.Data]
                : values[register.Output.Index]
            ),
        ];
        foreach ((Register register, bool value) in netlist.Registers.Zip(next))
        {
            values[register.Output.Index] = value;
        }
    }
}
