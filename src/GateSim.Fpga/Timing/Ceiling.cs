using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>The fastest that the data sheet lets a clock's source run, whatever its paths, and the part that sets that.</summary>
internal readonly record struct Ceiling(double Mhz, string Cause)
{
    /// <summary>The lowest for a domain. A part on a divided clock lets the source run so many times as fast.</summary>
    public static Ceiling? Of(int domain, TimingModel model, SpeedGrade? grade, Arrivals arrivals)
    {
        AtomGraph atoms = model.Atoms;

        // A block without registers, such as a multiplier, has no clock pin, and holds back the clock whose paths pass it.
        ILookup<PrimitiveKind, NetId> unclocked = atoms
            .Atoms.Where(atom => atoms.ModelOf(atom) is HardTile && !atoms.PrimitiveOf(atom)!.Inputs.Any(port => port.IsClock))
            .SelectMany(atom => atoms.Outputs[atom].ToArray())
            .ToLookup(net => atoms.PrimitiveOf(atoms.DriverOf[net.Index])!.Kind);
        List<Ceiling> ceilings = [];
        foreach (Wave wave in model.Waves.Where(wave => wave.Domain == domain))
        {
            if (unclocked.Count > 0)
            {
                arrivals.Propagate(wave);
            }

            Add(model.Requirements[wave.Trigger].Edge is not null, grade?.ClockBufferMhz, "clock buffer");
            foreach (HardTile tile in model.Device.HardTiles)
            {
                bool isUsed =
                    model.ClockedPrimitives.Contains((wave.Trigger, tile.Kind)) || unclocked[tile.Kind].Any(arrivals.Reaches);
                Add(isUsed, grade is null ? null : tile.MhzAt(grade), tile.Kind.Name);
            }

            void Add(bool applies, double? limit, string cause)
            {
                if (applies && limit is { } mhz)
                {
                    ceilings.Add(new Ceiling(mhz * wave.Cycle / ClockTree.WholePeriod, cause));
                }
            }
        }

        return ceilings.Count == 0 ? null : ceilings.MinBy(ceiling => ceiling.Mhz);
    }
}
