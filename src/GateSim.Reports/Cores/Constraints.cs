using GateSim.Fpga.Devices;
using GateSim.Ldpc.Cores;
using GateSim.Netlists.Rtl;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Cores;

/// <summary>The clock of a core, in the format of its part's tools. A core has one clock, and no path that may take two cycles.</summary>
internal static class Constraints
{
    /// <summary>The clock of a core that has no estimate of its own, which most parts reach.</summary>
    private const double FallbackMhz = 50;

    public static (string Name, string Text) Of(DecoderCore core, Evaluation evaluation)
    {
        Device device = evaluation.Estimate.Packing.Device;
        DesignFigures figures = evaluation.Figures;
        double? estimated = figures.FmaxLowMhz ?? figures.FmaxMhz;
        double mhz = evaluation.Estimate.Options.TargetMhz ?? Math.Max(1, Math.Floor(estimated ?? FallbackMhz));
        string origin =
            evaluation.Estimate.Options.TargetMhz is not null ? "It is the rate that was asked for."
            : estimated is null ? "The core has no estimate on this part, so the rate is only a placeholder."
            : "It is the low end of the estimated range.";
        string header =
            $"# The clock of {core.Name} on {Printer.Harmless(device.Name)}, at {mhz} MHz. {origin}\n"
            + "# Use this file where the core is the top module. Within a design, the clock that drives aclk constrains it.\n";
        return device.Name.StartsWith("ice40", StringComparison.OrdinalIgnoreCase)
            ? (
                $"{core.Name}.pcf",
                $"{header}# It names no pins, so nextpnr-ice40 needs --pcf-allow-unconstrained.\nset_frequency aclk {mhz}\n"
            )
            : (
                $"{core.Name}.{(device.Name.StartsWith("xc7", StringComparison.OrdinalIgnoreCase) ? "xdc" : "sdc")}",
                $"{header}create_clock -name aclk -period {1000 / mhz:F3} [get_ports aclk]\n"
            );
    }
}
