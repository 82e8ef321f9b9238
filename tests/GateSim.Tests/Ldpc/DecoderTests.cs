using System.Globalization;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Models;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Ldpc;

public class DecoderTests
{
    [Test]
    [Category(Outside.Category)]
    public void The_reference_frames_decode_as_recorded(
        [Values(
            "tanner_155:tanner-155",
            "array_2212:array-2212",
            "irisc_1296:IRISC_dv4_R050_L54_N1296_Dform",
            "wimax_576:WIMAX_288_576.alist"
        )]
            string pair,
        [Values("model", "netlist")] string engine
    )
    {
        string[] names = pair.Split(':');
        string[][] rows =
        [
            .. File.ReadLines(Outside.Data($"reference/gab_frames_{names[0]}.csv")).Skip(1).Select(line => line.Split(',')),
        ];
        LdpcCode code = CodeCatalog.Load(CodeCatalog.Names.Contains(names[1]) ? names[1] : Outside.Data($"codes/{names[1]}"));
        IDecoder decoder = engine == "model" ? DecoderModel.Create(code, new()) : OnNetlist(code, new(), isMapped: true);
        Assert.That(rows, Has.Length.EqualTo(100));
        foreach (string[] row in rows)
        {
            HashSet<int> errors =
            [
                .. row[0]
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => int.Parse(word, CultureInfo.InvariantCulture)),
            ];
            DecodedFrame frame = decoder.Decode([.. Enumerable.Range(0, code.Length).Select(errors.Contains)]);
            Assert.That(
                $"{frame.Converged},{frame.Iterations},{frame.Decision.Count(bit => bit)}",
                Is.EqualTo(string.Join(',', row[1..])).IgnoreCase
            );
        }
    }

    [Test]
    public void Netlist_and_model_agree_in_every_iteration_of_frames_sent_back_to_back(
        [Values("gab", "pgab", "gdbf", "pgdbf")] string algorithm,
        [Values("0", "1", "2", "4", "8", "auto", "0 pipelined", "auto pipelined")] string shape,
        [Values] bool isMapped
    )
    {
        List<DecodedFrame> frames = [];
        Samples.ForSeeds(4, random =>
        {
            LdpcCode code =
                frames.Count == 0
                    ? CodeCatalog.Load($"regular:n=60,dv=4,dc=10,seed={random.Next()}")
                    : Samples.Code(random, 40, 8 + random.Next(30), 9);
            var options = new DecoderOptions
            {
                Algorithm = DecoderAlgorithm.Parse(algorithm),
                Ways =
                    char.IsDigit(shape[0]) ? shape[0] - '0'
                    : shape[0] == 'a' ? Ways.Auto
                    : 0,
                PipelinesSyndrome = shape.EndsWith("pipelined", StringComparison.Ordinal),
                MaxIterations = 7 + random.Next(4),
                SwitchIteration = random.Next(5),
                RandomSource = RandomSource.Lfsr,
                Seed = random.Next(),
            };
            IDecoder model = DecoderModel.Create(code, options);
            IDecoder netlist = OnNetlist(code, options, isMapped);
            foreach (double alpha in new[] { 0.02, 0.3, 0, 0.04, 0.1, 0.02, 0.06 })
            {
                bool[] received = Samples.WithNoise(Samples.Codeword(code, random), alpha, random);
                Assert.That(Transcript(netlist, received, frames), Is.EqualTo(Transcript(model, received, [])));
            }
        });

        Assert.Multiple(() =>
        {
            Assert.That(frames.Any(frame => frame is { Converged: true, Iterations: 0 }));
            Assert.That(frames.Any(frame => frame is { Converged: true, Iterations: > 0 }));
            Assert.That(frames.Any(frame => frame is { Converged: false, Iterations: > 5 }));
        });
    }

    [Test]
    public void The_extreme_options_agree_too(
        [Values("pgab", "pgdbf")] string algorithm,
        [Values(0, 1, 4)] int maxIterations,
        [Values(0.0, 1.0)] double probability,
        [Values] bool isPipelined
    )
    {
        LdpcCode code = CodeCatalog.Load("regular:n=16,dv=4,dc=8");
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(algorithm),
            MaxIterations = maxIterations,
            Probability = probability,
            SwitchIteration = 1,
            PipelinesSyndrome = isPipelined,
        };
        bool[] received = Samples.WithNoise(new bool[16], 0.3, new SeededRandom(2));
        Assert.That(
            Transcript(OnNetlist(code, options, isMapped: true), received, []),
            Is.EqualTo(Transcript(DecoderModel.Create(code, options), received, []))
        );
    }

    /// <summary>Table 4.4 of the dissertation: average iterations on its code at a crossover probability of 0.02.</summary>
    [Category(Outside.Category)]
    [TestCase("pgab", 2.78, RandomSource.Ideal)]
    [TestCase("gdbf", 3.70, RandomSource.Ideal)]
    [TestCase("pgdbf", 5.78, RandomSource.Ideal)]
    [TestCase("pgdbf", 5.78, RandomSource.Lfsr)]
    public void The_models_take_the_published_iterations(string algorithm, double published, RandomSource source)
    {
        LdpcCode code = CodeCatalog.Load(Outside.Data("codes/IRISC_dv4_R050_L54_N1296_Dform"));
        var model = DecoderModel.Create(
            code,
            new DecoderOptions { Algorithm = DecoderAlgorithm.Parse(algorithm), RandomSource = source }
        );
        var random = new SeededRandom(1);
        double average = Enumerable
            .Range(0, 2000)
            .Average(_ => model.Decode(Samples.WithNoise(new bool[code.Length], 0.02, random)).Iterations);
        Assert.That(average, Is.EqualTo(published).Within(5).Percent);
    }

    [Test]
    public void The_lfsr_obeys_its_polynomial()
    {
        // Each leap shifts in 32 new bits, so successive states spell out the whole sequence.
        List<uint> bits = [];
        for (uint state = Lfsr.InitialState(1); bits.Count < 320; state = Lfsr.Leap(state))
        {
            bits.AddRange(Enumerable.Range(0, 32).Select(bit => state >> (31 - bit) & 1));
        }

        Assert.That(
            Enumerable.Range(32, 288).Select(t => bits[t - 32] ^ bits[t - 22] ^ bits[t - 2] ^ bits[t - 1]),
            Is.EqualTo(bits[32..]).And.Contain(1u)
        );
    }

    [TestCase(28, 8, new[] { 3, 4, 3, 4, 3, 4, 3, 4 })]
    [TestCase(3, 8, new[] { 1, 1, 1 })]
    [TestCase(7, 2, new[] { 3, 4 })]
    public void A_partition_has_even_kept_parts(int inputs, int ways, int[] sizes)
    {
        var b = new NetlistBuilder("t");
        new CheckNode(b, ParityTree.InWays(ways, inputs)).Parity(b.Input("x", inputs), "p");
        Netlist netlist = b.Build();
        Assert.That(
            netlist
                .Nets.Where(net => netlist.KindOf(net) == NetKind.Keep)
                .Select(net => Math.Max(1, netlist.FaninsOf(netlist.FaninsOf(net)[0].Net).Length)),
            Is.EqualTo(sizes.Append(sizes.Length))
        );
    }

    private static NetlistDecoder OnNetlist(LdpcCode code, DecoderOptions options, bool isMapped)
    {
        Netlist netlist = DecoderHardware.Build(code, options);
        return new NetlistDecoder(
            new Simulator(
                isMapped
                    ? Mapper
                        .Map(netlist, options.Seed % 2 == 1 ? Samples.Zynq : Samples.Academic, MappingOptions.AsWritten)
                        .Netlist
                    : netlist
            )
        );
    }

    private static List<string> Transcript(IDecoder decoder, bool[] received, List<DecodedFrame> frames)
    {
        List<string> lines = [];
        frames.Add(decoder.Decode(received, (iteration, decision) => lines.Add($"{iteration}: {Bits(decision.ToArray())}")));
        return [.. lines, $"{frames[^1].Converged} after {frames[^1].Iterations}: {Bits(frames[^1].Decision)}"];

        static string Bits(IEnumerable<bool> word) => string.Concat(word.Select(bit => bit ? '1' : '0'));
    }
}
