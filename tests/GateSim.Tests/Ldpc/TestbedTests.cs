using System.Numerics;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Testbeds;
using GateSim.Netlists.Rtl;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Ldpc;

public class TestbedTests
{
    private const string Code = "regular:n=60,dv=3,dc=6";

    [Test]
    public void Its_counters_agree_with_fer([Values("gab", "pgab", "gdbf", "pgdbf", "pgab --pipeline-syndrome")] string decoder)
    {
        string options = $"{Code} --decoder {decoder} --alpha 0.03 --max-iterations 12 --switch-iteration 4 --rng lfsr --json";
        Tool run = Tool.Run($"simulate {options} --testbed --min-failures 1500");
        var point = Tool.Run($"fer {options} --min-failures 30000").Json["points"][0];
        Assert.That(run.Get<long>("failures"), Is.EqualTo(1500));

        // Three and a half standard errors.
        Assert.That(run.Get<double>("fer"), Is.EqualTo((double)point["fer"]).Within(9).Percent);
        Assert.That(run.Get<double>("average_iterations"), Is.EqualTo((double)point["average_iterations"]).Within(5).Percent);
    }

    [Test]
    public void It_sends_31_different_codewords_and_never_zero()
    {
        LdpcCode code = CodeCatalog.Load("tanner-155");
        var simulator = new Simulator(Flattener.Flatten(CodewordSource.Build(code, new SeededRandom(1)), "source"));
        simulator.Set(simulator.Netlist.Inputs.Single(port => port.Name == "advance").Signal.Net, true);
        HashSet<string> seen = [];
        while (simulator.Cycle < 70)
        {
            bool[] word = [.. simulator.Netlist.Outputs.Select(port => simulator.Get(port.Signal))];
            Assert.That(code.Syndrome(word), Has.None.True);
            Assert.That(word, Has.Some.True);
            seen.Add(string.Concat(word));
            simulator.Step();
        }

        Assert.That(seen, Has.Count.EqualTo(31));
    }

    [Test]
    public void The_noise_has_the_longest_period()
    {
        BigInteger modulus = NoiseSource.Taps.Aggregate(BigInteger.One, (sum, tap) => sum | (BigInteger.One << tap));
        ulong[] primes = [3, 5, 17, 257, 641, 65537, 6700417];
        Assert.That(PowerOfX(ulong.MaxValue).IsOne);
        Assert.That(primes.Select(prime => PowerOfX(ulong.MaxValue / prime).IsOne), Has.None.True);

        BigInteger PowerOfX(ulong exponent)
        {
            if (exponent == 0)
            {
                return 1;
            }

            BigInteger half = PowerOfX(exponent / 2);
            BigInteger square = Enumerable
                .Range(0, 64)
                .Aggregate(BigInteger.Zero, (sum, bit) => sum | (((half >> bit) & 1) << (2 * bit)));
            return Enumerable
                .Range(0, 64)
                .Reverse()
                .Aggregate(square << (int)(exponent % 2), (rest, shift) =>
                    (rest >> (64 + shift)).IsZero ? rest : rest ^ (modulus << shift)
                );
        }
    }

    [Test]
    public void Icarus_reads_the_same_counters_from_the_exported_Verilog([Values] bool mapped)
    {
        using var scratch = new Scratch();
        Tool.Run($"build {Code} --testbed --decoder pgab --max-iterations 20{(mapped ? " --map" : "")} -o", scratch["testbed.v"]);
        scratch.Write(
            "host.v",
            """
            module host;
              reg clk = 0, run = 0, shift = 1;
              reg [292:0] chain = {64'd5, 5'd9, 32'h10000000, 192'd0};
              wire out, done;
              pgab_testbed bed(.clk(clk), .reset(1'b0), .run(run), .shift(shift),
                .serial_in(chain[0]), .serial_out(out), .done(done));
              task tick; begin #1 clk = 1; #1 clk = 0; #1; end endtask
              task exchange; repeat (293) begin : one reg old; #1 old = out; tick; chain = {old, chain[292:1]}; end endtask
              initial begin
                exchange;
                {shift, run} = 2'b01;
                repeat (3000) if (!done) tick;
                {shift, run} = 2'b10;
                exchange;
                $display("%0d %0d %0d", chain[63:0], chain[127:64], chain[191:128]);
              end
            endmodule
            """
        );
        Outside.Run(scratch, "iverilog", "-o", "host", "host.v", "testbed.v");
        var ours = TestbedRun.Simulate(
            CodeCatalog.Load(Code),
            new DecoderOptions { Algorithm = DecoderAlgorithm.ProbabilisticGallagerB, MaxIterations = 9 },
            1.0 / 16,
            5
        );
        Assert.That(Outside.Run(scratch, "vvp", "host").Trim(), Is.EqualTo($"{ours.Frames} 5 {ours.Iterations}"));
    }

    [Test]
    public void A_frame_limit_ends_a_run_without_failures() =>
        Assert.That(
            Tool.Run($"simulate {Code} --testbed --alpha 1e-6 --max-frames 40 --json").Get<long>("frames"),
            Is.EqualTo(40)
        );
}
