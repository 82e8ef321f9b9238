namespace GateSim.Tests.Support;

/// <summary>Copies of a netlist with one thing changed, and every net where it was.</summary>
internal static class Mutations
{
    public static Netlist FlipBit(Netlist netlist, NetId lut, int row) =>
        Copy(
            netlist,
            [],
            lut,
            TruthTable.Repeat(netlist.TableOf(lut) ^ (1UL << row), netlist.FaninsOf(lut).Length),
            netlist.Registers
        );

    public static Netlist Rewire(Netlist netlist, params (NetId Gate, int Pin, Signal Source)[] changes) =>
        Copy(netlist, changes, null, 0, netlist.Registers);

    public static Netlist ChangeRegister(Netlist netlist, string name, Func<Register, Register> change) =>
        Copy(
            netlist,
            [],
            null,
            0,
            [.. netlist.Registers.Select(register => netlist.NameOf(register.Output) == name ? change(register) : register)]
        );

    private static Netlist Copy(
        Netlist netlist,
        (NetId Gate, int Pin, Signal Source)[] changes,
        NetId? lut,
        ulong table,
        ImmutableArray<Register> registers
    )
    {
        List<Node> nodes = [];
        List<Signal> fanins = [];
        ulong registersSeen = 0;
        foreach (NetId net in netlist.Nets)
        {
            Signal[] own = netlist.FaninsOf(net).ToArray();
            foreach ((_, int pin, Signal source) in changes.Where(change => change.Gate == net))
            {
                own[pin] = source;
            }

            ulong payload =
                netlist.KindOf(net) == NetKind.Register ? registersSeen++
                : net == lut ? table
                : netlist.TableOf(net);
            nodes.Add(
                new Node(netlist.KindOf(net), fanins.Count, own.Length, payload, netlist.OriginOf(net), netlist.GivenNameOf(net))
            );
            fanins.AddRange(own);
        }

        return new Netlist(netlist.Name, [.. nodes], [.. fanins])
        {
            Inputs = netlist.Inputs,
            Outputs = netlist.Outputs,
            Registers = registers,
            DeclaredClock = netlist.DeclaredClock,
        };
    }
}
