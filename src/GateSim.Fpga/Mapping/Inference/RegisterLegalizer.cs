using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>Rebuilds the registers whose pins a device's flip-flops do not have, or do not heed as a netlist's do.</summary>
internal sealed class RegisterLegalizer(Device device, Shortfalls shortfalls)
{
    public MappingTrail Legalize(MappingTrail trail)
    {
        trail = LegalizeAsynchronous(trail);
        return device.Clb.ResetNeedsEnable ? trail.Then(EnablingResets(trail.Netlist)) : trail;
    }

    /// <summary>Where a reset acts only on an enabled flip-flop, it must raise the enable too.</summary>
    private static IEnumerable<Substitution> EnablingResets(Netlist netlist)
    {
        foreach (
            IGrouping<ControlSet, Register> set in netlist
                .Registers.Where(register => !EnabledResets.IsEnabled(netlist, register))
                .GroupBy(register => ControlSet.Of(netlist, register))
        )
        {
            var patch = new SubstitutionBuilder(netlist.OriginOf(set.First().Output));
            foreach (Register register in set)
            {
                Signal state = patch.Body.NamedRegister(netlist.NameOf(register.Output), register.InitialValue);
                Register moved = (register with { Clock = netlist.ClockOf(register) }).Moved(state, patch.Read, patch.Read);
                patch.Body.Redefine(moved with { Enable = patch.Body.Or(moved.Enable, moved.Reset) });
                patch.Replace(new Signal(register.Output), state);
            }

            yield return patch.Build();
        }
    }

    private MappingTrail LegalizeAsynchronous(MappingTrail trail)
    {
        if (!trail.Netlist.Registers.Any(register => register.IsAsynchronous || register.IsLatch))
        {
            return trail;
        }

        trail = trail.Swept();
        Netlist netlist = trail.Netlist;
        if (
            netlist
                .Registers.Where(register => register.IsLatch)
                .Select(register => Spelling.Quote(netlist.NameOf(register.Output)))
                .ToArray()
            is [_, ..] latches
        )
        {
            shortfalls.Note($"Latches count as flip-flops. There are {latches.Length:N0}: {Spelling.List(latches, most: 3)}.");
        }

        if (!device.Clb.HasControlPins && netlist.Registers.Count(register => register.IsAsynchronous) is > 0 and int count)
        {
            shortfalls.Note(
                $"{device.Name} has no asynchronous resets, so each is built as a synchronous one and a gate ({count:N0} in all)."
            );
            return trail.Then(
                new Replacement(
                    netlist,
                    Lowering.WithSynchronousResets(netlist)
                        ?? throw new InputException(
                            $"a register resets itself asynchronously, which {device.Name} cannot build. "
                                + "Make that reset synchronous, or choose another device."
                        ),
                    []
                )
            );
        }

        Register[] both =
        [
            .. netlist.Registers.Where(register => register.Clear != Signal.False && register.Preset != Signal.False),
        ];
        if (both.Length > 0)
        {
            shortfalls.Note(
                $"A flip-flop cannot be both set and reset asynchronously, so each register that needs both is built as two flip-flops and a latch ({both.Length:N0} in all)."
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
        b.Redefine(
            new Register(wasPreset.Net, Signal.True, Signal.True, Signal.False, false, false)
            {
                Clock = presets,
                IsLatch = true,
                Clear = pins.Clear,
            }
        );
        patch.Replace(new Signal(register.Output), output);
        return patch.Build();
    }
}
