using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Checking;

/// <summary>Follows a mapping step by step, and holds its result against the device.</summary>
internal static class MappingChecker
{
    public static void Check(LutNetlist mapped)
    {
        Netlist reached = mapped.Steps[0].Source;
        foreach (MappingStep step in mapped.Steps)
        {
            Require(step.Source == reached, "a step does not start where the last one ended");
            Require(HaveSameNames(step.Source.Inputs, step.Target.Inputs), "the inputs differ");
            Require(HaveSameNames(step.Source.Outputs, step.Target.Outputs), "the outputs differ");
            if (step is Rewrite rewrite)
            {
                RewriteChecker.Check(rewrite);
            }
            else if (step is Replacement replacement)
            {
                foreach (Substitution substitution in replacement.Substitutions.Where(substitution => !substitution.IsDefinition))
                {
                    SubstitutionChecker.Check(step.Source, substitution);
                }
            }

            reached = step.Target;
        }

        CheckLegality(reached, mapped.Device);
    }

    public static void Require(bool holds, string fault, Netlist? netlist = null, NetId net = default)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Map, netlist is null ? fault : $"{fault}, at {netlist.NameOf(net)}");
        }
    }

    private static bool HaveSameNames(ImmutableArray<Port> before, ImmutableArray<Port> after) =>
        before.Select(port => port.Name).SequenceEqual(after.Select(port => port.Name));

    private static void CheckLegality(Netlist netlist, Device device)
    {
        foreach (NetId net in netlist.Nets)
        {
            Require(netlist.KindOf(net) is not (NetKind.And or NetKind.Xor), "a gate is left unmapped", netlist, net);
            ReadOnlySpan<Signal> fanins = netlist.FaninsOf(net);
            Require(
                !netlist.IsLogic(net) || fanins.Length <= device.Clb.LutInputs,
                "a LUT is wider than the device's",
                netlist,
                net
            );
            Require(netlist.KindOf(net) != NetKind.Keep || IsWire(fanins[0]), "an inversion has no LUT", netlist, net);
        }

        Require(netlist.Sinks().All(IsWire), "an inversion has no LUT");
        Require(
            netlist.Cells.All(cell => cell.Type is Primitive primitive && device.Has(primitive)),
            "a cell is none that the device has"
        );
        Require(netlist.Registers.All(HasOnlyKnownPins), "a flip-flop has a pin that the device lacks");

        bool HasOnlyKnownPins(Register register) =>
            device.Clb.HasControlPins
                ? register.Pins[2..].Count(pin => pin != Signal.False) <= 1
                : !register.HasControls && !register.IsAsynchronous;

        static bool IsWire(Signal signal) => signal.IsConstant || !signal.IsInverted;
    }
}
