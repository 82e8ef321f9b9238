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
            Require(
                step.Source.Inputs.Select(port => port.Name).SequenceEqual(step.Target.Inputs.Select(port => port.Name)),
                "the inputs differ"
            );
            Require(
                step.Source.Outputs.Select(port => port.Name).SequenceEqual(step.Target.Outputs.Select(port => port.Name)),
                "the outputs differ"
            );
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

    private static void CheckLegality(Netlist netlist, Device device)
    {
        foreach (NetId net in netlist.Nets)
        {
            Require(netlist.KindOf(net) is not (NetKind.And or NetKind.Xor), "a gate is left unmapped", netlist, net);
            Require(
                !netlist.IsLogic(net) || netlist.FaninsOf(net).Length <= device.Clb.LutInputs,
                "a LUT is wider than the device's",
                netlist,
                net
            );
            Require(
                netlist.KindOf(net) != NetKind.Keep || IsWire(netlist.FaninsOf(net)[0]),
                "an inversion has no LUT",
                netlist,
                net
            );
        }

        Require(netlist.Sinks().All(IsWire), "an inversion has no LUT");
        Require(
            netlist.Cells.All(cell => cell.Type is Primitive primitive && device.Has(primitive)),
            "a cell is none that the device has"
        );
        Require(
            netlist.Registers.All(register =>
                device.Clb.HasControlPins
                    ? new[] { register.Reset, register.Clear, register.Preset }.Count(pin => pin != Signal.False) <= 1
                    : !register.HasControls && !register.IsAsynchronous
            ),
            "a flip-flop has a pin that the device lacks"
        );

        static bool IsWire(Signal signal) => signal.IsConstant || !signal.IsInverted;
    }
}
