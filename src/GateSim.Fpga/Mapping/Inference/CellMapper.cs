using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping.Optimization;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Turns every cell on words into a device's primitives and gates. Memories go first and multipliers next, since they
/// take in the registers around them and leave adders and multiplexers for the rounds after.
/// </summary>
internal sealed class CellMapper(Device device, MappingTuning tuning, CancellationToken cancellation)
{
    private readonly Shortfalls shortfalls = new(device);

    public ImmutableArray<string> Warnings => shortfalls.ToWarnings();

    /// <summary>Whether a mapped netlist can stay as it is: not if a part that stores or multiplies must become logic.</summary>
    public bool CanKeepLuts(Netlist netlist)
    {
        bool can = !netlist.Cells.Any(cell => cell.Type is Primitive { Kind.IsGate: false } primitive && !device.Has(primitive));
        if (!can)
        {
            shortfalls.Note(
                $"The netlist has cells that {device.Name} lacks, so it is mapped again in spite of {OptionName.NoMap}."
            );
        }

        return can;
    }

    public MappingTrail Map(MappingTrail trail, bool optimizes)
    {
        trail = trail.Then(trail.Netlist.Cells.Where(cell => cell.Type is PadReadBack).Select(Substitution.DefinitionOf));
        trail = trail.Then(LackingPrimitives(trail.Netlist));
        trail = optimizes ? SimplifyRegisters(trail) : trail;
        bool hadCells = !trail.Netlist.Cells.IsEmpty;
        if (hadCells)
        {
            trail = trail.Then(device.Family.MapWords(trail.Netlist, device));
            int registers = trail.Netlist.Registers.Length;
            trail = Round(trail, view => new MemoryMapper(view, device, tuning, shortfalls).Map());
            trail = optimizes && trail.Netlist.Registers.Length > registers ? SimplifyRegisters(trail) : trail;

            // A product that is cut into parts leaves narrower multipliers for another round.
            do
            {
                trail = Round(trail, view => new MultiplierMapper(view, device, tuning, shortfalls).Map());
                trail = device.Dsp is { HasCascade: false } ? trail.Swept() : trail;
            } while (device.Dsp is { HasCascade: false } && trail.Netlist.Cells.Any(cell => cell.Type is Multiplier));
        }

        if (optimizes && device.LutMemory is not null)
        {
            trail = Round(trail, view => new ShiftRegisterMapper(view, device.Clb, tuning).Map());
        }

        if (optimizes && hadCells)
        {
            trail = Round(trail, AdderSharing.Find);
        }

        while (trail.Netlist.Cells.Any(cell => cell.Type is WordCell))
        {
            trail = Round(trail.Swept(), view =>
                CarryMapper.Map(view, device, tuning, shortfalls).Concat(MultiplexerMapper.Map(view, device))
            );
        }

        trail = optimizes && hadCells ? SweepRegisters(trail) : trail;
        return new RegisterLegalizer(device, shortfalls).Legalize(trail);
    }

    private MappingTrail Round(MappingTrail trail, Func<NetlistView, IEnumerable<Substitution>> plan)
    {
        cancellation.ThrowIfCancellationRequested();
        return trail.Then(plan(new NetlistView(trail.Netlist)));
    }

    private MappingTrail SimplifyRegisters(MappingTrail trail)
    {
        trail = EnableDontCares.Apply(SweepRegisters(trail).Swept());
        return device.Clb.HasControlPins ? Round(trail, view => ResetInference.Find(view, tuning)) : trail;
    }

    private MappingTrail SweepRegisters(MappingTrail trail)
    {
        for (int round = 0; round < tuning.MostRegisterSweeps; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sweep = new RegisterSweep(trail.Netlist);
            if (!sweep.FindsAny)
            {
                break;
            }
            trail = trail.Then(sweep);
        }

        return trail;
    }

    private IEnumerable<Substitution> LackingPrimitives(Netlist netlist)
    {
        foreach (Cell cell in netlist.Cells.Where(cell => cell.Type is Primitive primitive && !device.Has(primitive)))
        {
            if (device.Carry is { } chain && chain.Builds(((Primitive)cell.Type).Kind))
            {
                shortfalls.Note(
                    $"The netlist's carry cells are another family's, and are built from those of {device.Name} and LUTs."
                );
                yield return chain.Adopt(cell);
                continue;
            }

            shortfalls.Lacks($"{cell.Type.Name}s", cell.Type.Name, bits: 0);
            yield return Substitution.DefinitionOf(cell);
        }
    }
}
