using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>The fastest that the data sheet lets a clock's source run, whatever its paths, and the part that sets that.</summary>
internal readonly record struct Ceiling(double Mhz, string Cause)
{
    /// <summary>The lowest for a domain. A part on a divided clock lets the source run so many times as fast.</summary>
    public static Ceiling? Of(int domain, TimingModel model, SpeedGrade? grade, Arrivals arrivals)
    {
        AtomGraph atoms = model.Atoms;

        // A multiplier without registers has no clock pin, and holds back the clock whose paths pass it.
        NetId[] bareProducts =
        [
            .. atoms
                .Atoms.Where(atom => atoms.PrimitiveOf(atom)?.Kind == PrimitiveKind.Dsp)
                .Where(atom => !atoms.PrimitiveOf(atom)!.Inputs.Any(port => port.IsClock))
                .SelectMany(atom => atoms.Outputs[atom].ToArray()),
        ];
        List<Ceiling> ceilings = [];
        foreach (Wave wave in model.Waves.Where(wave => wave.Domain == domain))
        {
            if (bareProducts.Length > 0)
            {
                arrivals.Propagate(wave);
            }

            bool hasDsp =
                model.ClockedPrimitives.Contains((wave.Trigger, PrimitiveKind.Dsp)) || bareProducts.Any(arrivals.Reaches);
            Add(model.Requirements[wave.Trigger].Edge is not null, grade?.ClockBufferMhz, "clock buffer");
            Add(model.ClockedPrimitives.Contains((wave.Trigger, PrimitiveKind.BlockRam)), grade?.BlockRamMhz, "block RAM");
            Add(hasDsp, grade?.DspMhz, "DSP block");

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
