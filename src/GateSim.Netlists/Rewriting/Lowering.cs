using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rewriting;

/// <summary>Restates a netlist in simpler terms, for the stages and formats that know only gates and flip-flops.</summary>
internal static class Lowering
{
    /// <summary>Replaces some cells by their definitions, and likewise the cells within those.</summary>
    public static Rewritten Expand(Netlist netlist, Func<CellType, bool> isExpanded)
    {
        var result = new Rewritten(netlist, [.. netlist.Nets.Select(net => (Signal?)new Signal(net))]);
        while (result.Netlist.Cells.Where(cell => isExpanded(cell.Type)).ToArray() is [_, ..] cells)
        {
            Rewritten step = new Substituter(result.Netlist, cells.Select(DefinitionOf), keepsUnused: true).Run();
            result = new Rewritten(step.Netlist, [.. result.Images.Select(image => (Signal?)step.ImageOf(image!.Value))]);
        }

        return result;
    }

    /// <summary>
    /// Makes each asynchronous reset a synchronous one, and a gate that forces the output for as long as it is held. Seen
    /// once a cycle, the two behave alike.
    /// </summary>
    /// <returns>Null if a reset follows the very register that it resets, which would make a loop of the gates.</returns>
    public static Netlist? WithSynchronousResets(Netlist netlist)
    {
        if (!netlist.Registers.Any(register => register.IsAsynchronous))
        {
            return netlist;
        }

        // A forced output comes after the reset's own logic, so the nets need a new order.
        var builder = new NetlistBuilder(netlist.Name) { Provenance = netlist.Provenance };
        Dictionary<NetId, Signal> known = [];
        foreach (Port port in netlist.Inputs)
        {
            bool isClock = port.Signal.Net == netlist.DeclaredClock?.Net;
            known[port.Signal.Net] = isClock ? builder.Clock(port.Name, netlist.ClocksOnFallingEdge) : builder.Input(port.Name);
        }

        Dictionary<NetId, Signal> states = [];
        foreach (Register register in netlist.Registers)
        {
            builder.Origin = netlist.OriginOf(register.Output);
            states[register.Output] = builder.NamedRegister(netlist.NameOf(register.Output), register.InitialValue);
        }
        var copy = new NetlistCopy(builder, netlist, net => known.TryGetValue(net, out Signal image) ? image : null);
        List<int>? order = Formats.TopologicalOrder.TrySort(netlist.NetCount, net => FollowedBy(netlist, new NetId(net)), out _);
        if (order is null)
        {
            return null;
        }

        foreach (NetId net in order.Select(index => new NetId(index)))
        {
            builder.Origin = netlist.OriginOf(net);
            if (states.TryGetValue(net, out Signal state))
            {
                Register register = netlist.RegisterAt(net);
                known[net] = builder.And(builder.Or(state, copy.ImageOf(register.Preset)), !copy.ImageOf(register.Clear));
            }
            else
            {
                builder.OfferName(copy.ImageOf(new Signal(net)), netlist.GivenNameOf(net));
            }
        }

        foreach (Register register in netlist.Registers)
        {
            builder.Origin = netlist.OriginOf(register.Output);
            builder.Redefine(Synchronous(builder, register.Moved(states[register.Output], copy.ImageOf, copy.ImageOf)));
        }

        copy.Finish();
        foreach (Port output in netlist.Outputs)
        {
            builder.Output(output.Name, copy.ImageOf(output.Signal));
        }

        return builder.Build();
    }

    /// <summary>What a register holds after its next clock edge, as gates.</summary>
    public static Signal NextState(NetlistBuilder b, Register register) =>
        b.SharedLut([register.Data, register.Enable, register.Reset, new Signal(register.Output)], register.NextStateTable);

    /// <summary>A memory is built over its pins as they are, since ports on one clock need far less than ports on two.</summary>
    public static Substitution DefinitionOf(Cell cell)
    {
        if (cell.Type is not Memory memory)
        {
            return Substitution.DefinitionOf(cell);
        }

        var patch = new SubstitutionBuilder(cell.Origin);
        Signal[][] inputs = [.. cell.Inputs.Select(pins => patch.Read(pins))];
        Signal[][] words = memory.Build(
            patch.Body,
            inputs[..memory.Shape.ReadPorts],
            memory.WritesOf([.. inputs.Select(ImmutableArray.Create)])
        );
        foreach ((ImmutableArray<NetId> nets, Signal[] word) in cell.Outputs.Zip(words))
        {
            patch.Replace(nets, word);
        }

        return patch.Build() with
        {
            IsDefinition = true,
        };
    }

    private static int[] FollowedBy(Netlist netlist, NetId net) =>
        netlist.KindOf(net) == NetKind.Register
            ? [netlist.RegisterAt(net).Clear.Index, netlist.RegisterAt(net).Preset.Index]
            : Array.ConvertAll(netlist.FaninsOf(net).ToArray(), fanin => fanin.Index);

    private static Register Synchronous(NetlistBuilder b, Register register)
    {
        (Signal Pin, bool Value)[] resets = [(register.Preset, true), (register.Clear, false)];
        foreach ((Signal pin, bool value) in resets.Where(reset => reset.Pin != Signal.False))
        {
            if (register.Reset != Signal.False)
            {
                register = register with { Data = NextState(b, register), Enable = Signal.True };
            }
            register = register with { Reset = pin, ResetValue = value };
        }

        return register with
        {
            Clear = Signal.False,
            Preset = Signal.False,
        };
    }
}
