using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Models;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Cores;

public class CoreTests
{
    private static string[] Names => SampleCores.Names;

    [Test]
    public void The_stated_latency_and_frame_time_are_those_of_the_netlist([ValueSource(nameof(Names))] string name)
    {
        DecoderCore core = SampleCores.Named(name);
        var simulator = new Simulator(core.Netlist);
        Dictionary<string, Signal[]> ports = FrameDriver.PortsOf(core.Netlist);
        Signal[] Port(string port) => ports[port];
        void Set(string port, bool value) => simulator.Set(Port(port)[0].Net, value);
        bool Get(Signal bit) => (simulator.GetWord(bit, 0) & 1) != 0;
        simulator.Step();
        Set("aresetn", true);
        Set("s_axis_tvalid", true);
        Set("m_axis_tready", true);

        // Every frame is the same noise, so each takes as long as the one before, unless the decoder draws random bits.
        List<int> lastIn = [];
        List<int> firstOut = [];
        List<int> iterations = [];
        int beat = 0;
        bool wasValid = false;
        for (int cycle = 0; firstOut.Count < 4; cycle++)
        {
            var noise = new SeededRandom((ulong)beat);
            foreach (Signal bit in Port("s_axis_tdata"))
            {
                simulator.Set(bit.Net, noise.Next(2) == 1);
            }

            if (Get(Port("s_axis_tready")[0]))
            {
                beat = (beat + 1) % core.BeatsOf(0);
                if (beat == 0)
                {
                    lastIn.Add(cycle);
                }
            }

            if (Get(Port("m_axis_tvalid")[0]) && !wasValid)
            {
                firstOut.Add(cycle);
                iterations.Add(
                    Port("m_axis_tuser")[..core.Architecture.Format.IterationBits]
                        .Select((bit, place) => Get(bit) ? 1 << place : 0)
                        .Sum()
                );
            }

            wasValid = Get(Port("m_axis_tvalid")[0]);
            simulator.Step();
        }

        Assert.That(firstOut[3] - firstOut[2], Is.EqualTo(core.FrameCycles(0, iterations[3])));
        if (core.Decoder.EffectiveProbability is null)
        {
            Assert.That(firstOut[0] - lastIn[0], Is.EqualTo(core.LatencyCycles(0, iterations[0])));
        }
    }

    [TestCase("tanner-155 --decoder nms --ebn0 2")]
    [TestCase("nr-bg2-z6 --decoder oms --message-bits 6 --ebn0 1")]
    [TestCase("tanner-155 --decoder ms --alpha 0.06")]
    public void The_netlist_counts_the_errors_that_the_kernel_does(string options)
    {
        string command =
            $"fer {options} --schedule layered --precision fixed --max-iterations 6 --min-failures 0 --max-frames 512 --json";
        string[] counts = ["failures", "bit_errors", "average_iterations"];
        double[] Of(Tool run) => [.. counts.Select(key => (double)run.Json["points"][0][key])];
        Assert.That(
            Of(Tool.Run($"{command} --engine netlist")),
            Is.EqualTo(Of(Tool.Run($"{command} --codewords random"))).And.All.Positive
        );
    }

    [Test]
    public void Empty_rows_and_columns_are_decoded_as_the_model_does()
    {
        using var scratch = new Scratch();
        LdpcCode code = CodeCatalog.Load(
            scratch.Write("h.csv", "1,1,0,1,0,0,0\n0,0,0,0,0,0,0\n0,1,1,0,1,0,0\n1,0,1,0,0,1,0\n0,0,0,1,0,0,0\n")
        );
        var core = DecoderCore.Build([code], SampleCores.Layered(DecoderAlgorithm.MinSum, 1));
        IDecoder hardware = core.DecoderIn(new Simulator(core.Netlist));
        var model = DecoderModel.Create(code, core.Decoder);
        for (int word = 0; word < 1 << code.Length; word++)
        {
            bool[] received = [.. Enumerable.Range(0, code.Length).Select(bit => (word >> bit & 1) != 0)];
            DecodedFrame got = hardware.Decode(received);
            DecodedFrame wanted = model.Decode(received);
            Assert.That((got.Converged, got.Iterations), Is.EqualTo((wanted.Converged, wanted.Iterations)));
            Assert.That(got.Decision, Is.EqualTo(wanted.Decision));
        }
    }

    [Test]
    public void Build_writes_a_folder_that_is_ready_to_use_and_replaces_only_its_own_files()
    {
        using var scratch = new Scratch();
        const string Build = "build ccsds-tc-128 --decoder gab --name link --json --device ice40-hx8k --core";
        scratch.Write("notes.txt", "mine");
        Assert.That(Tool.Run(Build, scratch.Folder, "--language", "vhdl").Text("files"), Does.Contain("link_tb.vhd"));
        var run = Tool.Run(Build, scratch.Folder);
        Assert.That(Directory.GetFiles(scratch.Folder, "*.vhd"), Is.Empty);
        Assert.That(File.ReadAllText(scratch["notes.txt"]), Is.EqualTo("mine"));
        Assert.That(File.ReadAllText(scratch["link.v"]), Does.Contain("ccsds-tc-128").And.Contain("gatesim build"));
        Assert.That(
            File.ReadAllText(scratch["link.pcf"]),
            Does.Contain($"set_frequency aclk {Math.Floor(run.Get<double>("fmax_low_mhz"))}")
        );
        Assert.That(
            File.ReadAllText(scratch["link.html"]),
            Does.Contain("s_axis_tdata").And.Contain("Frame error rate").And.Contain("image/svg")
        );

        scratch.Write("other.v", "module other; endmodule");
        Tool.Run("build ccsds-tc-128 --name other --core", scratch.Folder).AssertRefused("other.v");
        Assert.That(File.ReadAllText(scratch["other.v"]), Is.EqualTo("module other; endmodule"));
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_sweep_names_the_cheapest_core_that_meets_its_targets_or_says_that_none_does()
    {
        const string Sweep =
            "sweep tanner-155 --decoder oms --parallelism 1,4,16 --max-iterations 2,8 --target-fer 0.05 --ebn0 3.6 --frames 1000";
        Tool met = Tool.Run($"{Sweep} --target-mbps 30");
        Tool missed = Tool.Run($"{Sweep} --target-mbps 3000");
        Assert.That(
            met.Out,
            Does.Match("Recommended +parallelism 4, 8 iterations").And.Contain("too slow").And.Contain("too weak")
        );
        Assert.That(missed.Out, Does.Contain("no design meets 3,000 Mb/s"));
        Assert.That((met.Exit, missed.Exit), Is.EqualTo((0, 1)));
    }

    [Test]
    public void A_channel_that_was_made_too_strong_for_the_replies_is_warned_of()
    {
        Assert.That(WarningsOf("wifi-648-r12", channelBits: 5), Has.One.Contains("rises again with the signal"));
        Assert.That(WarningsOf("wifi-648-r12", channelBits: null), Is.Empty);
        Assert.That(WarningsOf("tanner-155", channelBits: 5), Is.Empty);

        static string[] WarningsOf(string code, int? channelBits)
        {
            DecoderOptions decoder = SampleCores.Layered(DecoderAlgorithm.NormalizedMinSum, 1);
            var format = new MinSumOptions { MessageBits = 5, ChannelBits = channelBits };
            return [.. SampleCores.Of([code], decoder with { MinSum = format }).Warnings];
        }
    }

    [Test]
    public void A_reset_takes_tvalid_low_at_once_and_keeps_it_so([ValueSource(nameof(Names))] string name)
    {
        DecoderCore core = SampleCores.Named(name);
        var simulator = new Simulator(core.Netlist);
        Signal Port(string port) => FrameDriver.PortsOf(core.Netlist)[port][0];
        bool IsValid() => (simulator.GetWord(Port("m_axis_tvalid"), 0) & 1) != 0;
        simulator.Step();
        simulator.Set(Port("aresetn").Net, true);
        simulator.Set(Port("s_axis_tvalid").Net, true);

        // tready stays low, since a source may not wait for it.
        for (long cycle = 0; !IsValid(); cycle++)
        {
            Assert.That(cycle, Is.LessThan(core.FrameCycles(0, core.Decoder.MaxIterations) + 1000));
            simulator.Step();
        }

        simulator.Set(Port("aresetn").Net, false);
        Assert.That(IsValid(), Is.False, "before the reset's first edge");
        simulator.Step();
        Assert.That(IsValid(), Is.False, "after it");
        simulator.Set(Port("aresetn").Net, true);
        Assert.That(IsValid(), Is.False, "until the first edge after the reset");
    }

    [Test]
    public void Throughput_counts_the_bits_that_are_sent([Values("oms --parallelism 2", "gab")] string decoder)
    {
        // Of this code's 104 bits 4 are punctured, and 20 carry information.
        var run = Tool.Run($"estimate nr-bg2-z2 --decoder {decoder} --average-iterations 3 --json");
        double cycles = decoder.Contains("oms") ? CoreCycles() : 3 * DecoderHardware.CyclesPerIteration;
        double framesPerMicrosecond = run.Get<double>("fmax_mhz") / cycles;
        Assert.That(run.Get<double>("throughput_mbps"), Is.EqualTo(100 * framesPerMicrosecond).Within(0.1).Percent);
        Assert.That(run.Get<double>("information_mbps"), Is.EqualTo(20 * framesPerMicrosecond).Within(0.1).Percent);

        static long CoreCycles()
        {
            DecoderOptions options = SampleCores.Layered(DecoderAlgorithm.OffsetMinSum, 2) with { MinSum = new() };
            return SampleCores.Of(["nr-bg2-z2"], options).FrameCycles(0, 3);
        }
    }

    [Test]
    public void A_sweep_rejects_a_core_that_passes_its_target_and_then_rises_above_it()
    {
        const string Sweep = "sweep nr-bg2-z16 --decoder oms --parallelism 1 --target-fer 0.004 --frames 64 --json";
        const string Saturating = "--message-bits 6 --channel-bits 6";
        foreach (string ebN0 in (string[])["2.4", "9"])
        {
            var run = Tool.Run($"{Sweep} {Saturating} --llr-gain 4 --ebn0 {ebN0}");
            Assert.That(run.Exit, Is.EqualTo(1));
            Assert.That((double)run.Json["points"][0]["worst_fer"], Is.GreaterThan(0.004));
            Assert.That((double)run.Json["points"][0]["ebn0_needed_high_db"], Is.GreaterThan(9));
            Assert.That((double)run.Json["points"][0]["fer"] < 0.004, Is.EqualTo(ebN0 == "2.4"));
        }

        Assert.That(Tool.Run($"{Sweep} --ebn0 9").Exit, Is.Zero);
    }

    [Test]
    public void A_data_sheets_curve_goes_on_until_no_sign_is_wrong()
    {
        DecoderCore core = SampleCores.Named("idle lanes");
        var curve = GateSim.Studies.ErrorRates.ErrorCurve.Measure(core.Codes[0], core.Decoder, 1e-2, threads: 1);
        Assert.That(curve.Points[^1].EbN0Db, Is.GreaterThan(curve.Needed.Level + 8));
        Assert.That(curve.Points[^1].AverageIterations, Is.LessThan(0.01));
    }

    [TestCase("--decoder spa --schedule layered", "has no")]
    [TestCase("--decoder nms --schedule flooding --stream-width 2", "stream-width")]
    [TestCase("--decoder nms --parallelism 32", "at most 31")]
    [TestCase("--decoder nms --parallelism 0", "parallelism")]
    [TestCase("--decoder nms --stream-width 8", "no --stream-width")]
    [TestCase("--stream-width 0", "stream-width")]
    [TestCase("--name 9lives", "begin with a letter")]
    [TestCase("--name a__b", "single underscores")]
    [TestCase("--name Signal", "neither Verilog nor VHDL")]
    [TestCase("--name aclk", "one of its own signals")]
    [TestCase("ccsds-tc-128 --ways auto", "Give a core of several codes a number")]
    public void Bad_input_is_refused_and_writes_nothing(string options, string cause)
    {
        using var scratch = new Scratch();
        Tool.Run($"build tanner-155 {options} --core", scratch["core"]).AssertRefused(cause);
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Empty);
    }
}
