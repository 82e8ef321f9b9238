using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Energy;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Studies;

public class EnergyTests
{
    private static readonly LdpcCode Code = CodeCatalog.Load("tanner-155");

    [Test]
    public void Energy_is_half_of_C_V_squared_for_each_toggle()
    {
        Device device = Samples.Academic with
        {
            Wires = [Samples.Academic.Wires[0] with { LoadFf = 7, MetalFfPerTile = 3 }],
            Energy = new()
            {
                SupplyVolts = 2,
                PinFf = 0,
                CellFf = 11,
                ClockFf = 5,
            },
        };
        Estimate estimate = Estimator.Estimate(
            DecoderHardware.Build(Code, new()),
            device,
            new EstimateOptions { Packing = new() { OutOfContext = true } }.AsWritten()
        );
        var mapped = estimate.Packing.Mapped;
        var energy = DynamicEnergy.Of(estimate.Routing, [.. Enumerable.Repeat(1_000_000L, mapped.Netlist.NetCount)], 1_000_000);
        Assert.That(
            energy.WiresNj,
            Is.EqualTo(2.0 * ((7 * estimate.Routing.WiresByLength()[4]) + (3 * estimate.Routing.Wirelength))).Within(1e-6)
        );
        Assert.That(energy.LogicNj, Is.EqualTo(2.0 * 11 * (mapped.LutFunctions + mapped.FlipFlops)).Within(1e-6));
        Assert.That(energy.ClockNj, Is.EqualTo(2.0 * 2 * 5 * mapped.FlipFlops).Within(1e-6));
    }

    [Test]
    public void Activity_counts_the_frames_alone()
    {
        Netlist netlist = DecoderHardware.Build(Code, new() { Algorithm = DecoderAlgorithm.ProbabilisticGallagerB });
        var activity = DecoderActivity.Measure(netlist, Code, 1e-9, 2000, 1);
        Assert.That((activity.Tally.Frames, activity.Cycles), Is.EqualTo((2048L, 3 * 2048L)));
        Assert.That(TogglesOf("vnu40/r"), Is.InRange(924, 1124), "A random codeword changes half the bits.");
        Assert.That(TogglesOf("random/p[40]"), Is.Zero, "Filling the random bits is no part of a frame.");

        long TogglesOf(string name) =>
            activity.Toggles[netlist.Registers.Single(register => netlist.NameOf(register.Output) == name).Output.Index];
    }

    [Test]
    public void A_noisier_channel_costs_iterations_throughput_and_energy()
    {
        Tool quiet = Tool.Run("estimate tanner-155 --alpha 0.01 --json");
        Tool noisy = Tool.Run("estimate tanner-155 --alpha 0.04 --json");
        double iterations = (double)
            Tool.Run("fer tanner-155 --alpha 0.04 --min-failures 20000 --json").Json["points"][0]["average_iterations"];
        Assert.That(noisy.Get<double>("average_iterations"), Is.EqualTo(iterations).Within(10).Percent);
        Assert.That(
            noisy.Get<double>("throughput_mbps"),
            Is.EqualTo(155 * noisy.Get<double>("fmax_mhz") / (2 * noisy.Get<double>("average_iterations"))).Within(0.1)
        );
        Assert.That(noisy.Get<double>("energy_per_frame_nj"), Is.GreaterThan(1.2 * quiet.Get<double>("energy_per_frame_nj")));
        Assert.That(
            noisy.Get<double>("energy_per_bit_pj"),
            Is.EqualTo(1000 * noisy.Get<double>("energy_per_frame_nj") / 155).Within(1e-4)
        );
    }
}
