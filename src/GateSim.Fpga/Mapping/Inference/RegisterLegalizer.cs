using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>Rebuilds the registers whose pins a device's flip-flops do not have, or do not heed as a netlist's do.</summary>
internal sealed class RegisterLegalizer(Device device, Shortfalls shortfalls)
{
    public MappingTrail Legalize(MappingTrail trail)
    {
        trail = LegalizeAsynchronous(trail);
        return trail.Then(EnabledResets.Rebuild(trail.Netlist, device.Clb));
    }

    private MappingTrail LegalizeAsynchronous(MappingTrail trail)
    {
        if (!trail.Netlist.Registers.Any(register => register.IsAsynchronous || register.IsLatch))
        {
            return trail;
        }

        trail = trail.Swept();
        Netlist netlist = trail.Netlist;
        string[] latches =
        [
            .. netlist
                .Registers.Where(register => register.IsLatch)
                .Select(latch => Spelling.Quote(netlist.NameOf(latch.Output))),
        ];
        if (latches.Length > 0)
        {
            shortfalls.Note($"Latches count as flip-flops. There are {latches.Length:N0}: {Spelling.List(latches, most: 3)}.");
        }

        int count = netlist.Registers.Count(register => register.IsAsynchronous);
        if (!device.Clb.HasControlPins && count > 0)
        {
            shortfalls.Note(
                $"{device.Name} has no asynchronous resets, so each is built as a synchronous one and a gate ({count:N0} in all)."
            );
            Netlist synchronous = Lowering.WithSynchronousResets(netlist)
                ?? throw new InputException(
                    $"a register resets itself asynchronously, which {device.Name} cannot build. "
                        + "Make that reset synchronous, or choose another device."
                );
            return trail.Then(new Replacement(netlist, synchronous, []));
        }

        Register[] both =
        [
            .. netlist.Registers.Where(register => register.Clear != Signal.False && register.Preset != Signal.False),
        ];
        if (both.Length > 0)
        {
            shortfalls.Note(
                $"A flip-flop cannot be both set and reset asynchronously, so each register that needs both is built as",
                $"two flip-flops and a latch ({both.Length:N0} in all)."
            );
        }

        return trail.Then(both.Select(register => WithOnePinEach(netlist, register)));
    }

    /// <summary>One copy is cleared, the other is preset, and a latch remembers which of the two happened last.</summary>
    private static Substitution WithOnePinEach(Netlist netlist, Register register)
    {
        var patch = new SubstitutionBuilder(netlist.OriginOf(register.Output));
        NetlistBuilder b = patch.Body;
        string name = netlist.NameOf(register.Output);
        Signal cleared = b.NamedRegister($"{name}$cleared", register.InitialValue);
        Signal preset = b.NamedRegister($"{name}$preset", register.InitialValue);
        Signal wasPreset = b.NamedRegister($"{name}$last", initialValue: false);
        Signal output = b.Mux(wasPreset, preset, cleared);
        Register pins = (register with { Clock = netlist.ClockOf(register) }).Moved(cleared, patch.Read, patch.Read);
        Signal presets = b.And(pins.Preset, !pins.Clear);
        b.Redefine(pins with { Preset = Signal.False });
        b.Redefine(pins with { Output = preset.Net, Clear = Signal.False, Preset = presets });
        b.Drive(wasPreset, Signal.True);
        b.LatchWith(wasPreset, presets);
        b.ResetAsynchronously(wasPreset, pins.Clear);
        patch.Replace(new Signal(register.Output), output);
        return patch.Build();
    }
}
