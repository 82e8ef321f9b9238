using GateSim.Fpga.Devices;
using GateSim.Ldpc.Cores;
using GateSim.Netlists.Rtl;
using GateSim.Studies.Designs;

namespace GateSim.Studies.Cores;

/// <summary>The clock of a core, in the format of its part's tools. A core has one clock, and no path of two cycles.</summary>
internal static class ConstraintsFile
{
    /// <summary>The clock of a core that has no estimate of its own, which most parts reach.</summary>
    private const double FallbackMhz = 50;

    public static (string Name, string Text) Of(DecoderCore core, Evaluation evaluation)
    {
        Device device = evaluation.Estimate.Packing.Device;
        double? lowEnd = evaluation.Figures.FmaxLowMhz ?? evaluation.Figures.FmaxMhz;
        (double mhz, string origin) = (evaluation.Estimate.Options.Constraints.TargetMhz, lowEnd) switch
        {
            ({ } target, _) => (target, "It is the rate that was asked for."),
            (_, { } estimated) => (Math.Max(1, Math.Floor(estimated)), "It is the low end of the estimated range."),
            _ => (FallbackMhz, "The core has no estimate on this part, so the rate is only a placeholder."),
        };
        string header =
            $"# The clock of {core.Name} on {Printer.Harmless(device.Name)}, at {mhz} MHz. {origin}\n"
            + "# Use this file where the core is the top module. Within a design, the clock that drives aclk constrains it.\n";
        string extension = device.Family.ConstraintsExtensionOf(device);
        if (extension == "pcf")
        {
            const string Pins = "# It names no pins, so nextpnr-ice40 needs --pcf-allow-unconstrained.\n";
            return ($"{core.Name}.pcf", $"{header}{Pins}set_frequency aclk {mhz}\n");
        }

        return ($"{core.Name}.{extension}", $"{header}create_clock -name aclk -period {1000 / mhz:F3} [get_ports aclk]\n");
    }
}
