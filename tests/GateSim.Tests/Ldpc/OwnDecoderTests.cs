using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Rules;
using GateSim.Studies;
using GateSim.Studies.Designs;
using GateSim.Studies.ErrorRates;
using GateSim.Studies.Patterns;

namespace GateSim.Tests.Ldpc;

public class OwnDecoderTests
{
    private static readonly LdpcCode Small = CodeCatalog.Load("qc:z=5,n=30,dv=3,dc=6");
    private static readonly DecoderAlgorithm[] Examples =
    [
        new VotingRules(2).Algorithm,
        new FlippingRules(remembers: true).Algorithm,
        new TableRules().Algorithm,
    ];

    // Rules draw their bits from the first iteration on, so a later switch can be compared only where every bit is 1.
    [TestCase("pgab", 1, 0.2, RandomSource.Ideal)]
    [TestCase("pgab", 4, 1, RandomSource.Ideal)]
    [TestCase("pgdbf", 1, 0.85, RandomSource.Ideal)]
    [TestCase("pgdbf", 1, 0.85, RandomSource.Lfsr)]
    public void Rules_that_restate_a_built_in_decoder_give_its_counts(
        string name,
        int first,
        double probability,
        RandomSource source
    )
    {
        LdpcCode code = CodeCatalog.Load("regular:n=96,dv=4,dc=8");
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(name),
            SwitchIteration = first,
            Probability = probability,
            MaxIterations = 20,
            RandomSource = source,
            RandomShare = 3,
        };
        DecoderRules rules = name == "pgab" ? new VotingRules(first) : new FlippingRules();
        var channel = new Channel(96, 0.04, 1, new Encoder(code));
        FrameTally expected = Engine.Create(EngineKind.Fast, code, options).Run(channel, 0, 3000, default).Tally;
        Assert.That(expected.Failures, Is.InRange(30, 2000));
        Assert.That(
            Engine
                .Create(EngineKind.Fast, code, options with { Algorithm = rules.Algorithm })
                .Run(channel, 0, 3000, default)
                .Tally,
            Is.EqualTo(expected)
        );
    }

    [Test]
    public void Every_vector_width_and_the_netlist_give_the_counts_of_the_model(
        [ValueSource(nameof(Examples))] DecoderAlgorithm algorithm
    ) => Samples.ForSeeds(6, random =>
        {
            LdpcCode code = Samples.Code(random, 20 + random.Next(30), 12 + random.Next(6), 1 + random.Next(6));
            var options = new DecoderOptions
            {
                Algorithm = algorithm,
                MaxIterations = random.Next(9),
                RandomSource = RandomSource.Lfsr,
                Ways = random.Next(3),
                PipelinesSyndrome = random.Next(2) == 0,
            };
            Channel channel =
                random.Next(2) == 0
                    ? new Channel(code.Length, 0.04, 1, new Encoder(code))
                    : new GaussianChannel(code, 1.2, 1, new Encoder(code));
            FrameTally expected = Engine.Create(EngineKind.Model, code, options).Run(channel, 5, 300, default).Tally;
            Assert.That(
                Samples
                    .VectorWidths.Select(bits => Engine.Create(EngineKind.Fast, code, options, bits))
                    .Append(Engine.Create(EngineKind.Netlist, code, options))
                    .Select(engine => engine.Run(channel, 5, 300, default).Tally),
                Has.All.EqualTo(expected)
            );
        });

    [Test]
    public void Random_arithmetic_means_the_same_as_numbers_vectors_hardware_and_specification() => Samples.ForSeeds(60, random =>
        {
            var code = new LdpcCode(
                "three",
                3,
                [
                    [0, 1],
                    [1, 2],
                    [0, 2],
                ]
            );
            var options = new DecoderOptions { Algorithm = new RandomRules(random.Next()).Algorithm, MaxIterations = 5 };
            var channel = new GaussianChannel(code, 0.3, 1, new Encoder(code));
            FrameTally specified = new NetlistEngine(new Specification(code, options).Netlist, options.Quantizer)
                .Run(channel, 0, 500, default)
                .Tally;
            Assert.That(
                Enum.GetValues<EngineKind>()
                    .Select(kind => Engine.Create(kind, code, options).Run(channel, 0, 500, default).Tally),
                Has.All.EqualTo(specified)
            );
        });

    [Test]
    [Category(Outside.Slow)]
    public void The_mapped_hardware_is_proved([ValueSource(nameof(Examples))] DecoderAlgorithm algorithm) =>
        Assert.That(
            Prove(
                new DecoderOptions
                {
                    Algorithm = algorithm,
                    Ways = 2,
                    MaxIterations = 6,
                }
            ),
            Is.EqualTo(ProofVerdict.Proved)
        );

    [TestCase("verify qc:z=5,n=30,dv=3,dc=6 --decoder nms --message-bits 4 --ways 2")]
    [TestCase("verify qc:z=5,n=30,dv=3,dc=6 --decoder spa --message-bits 3 --pipeline-syndrome")]
    [TestCase("verify tanner-155 --decoder pgab --random-share 4")]
    [TestCase("verify tanner-155 --decoder pgdbf --random-share 200")]
    [Category(Outside.Slow)]
    public void Built_in_decoders_with_arithmetic_or_shared_bits_are_proved(string command)
    {
        Outside.RequireZ3();
        Assert.That(Tool.Run($"{command} --json").Get<string>("verdict"), Is.EqualTo("proved"));
    }

    [TestCase("--decoder nms --message-bits 4 --scale 0.5", "--decoder nms --message-bits 4")]
    [TestCase("--decoder pgdbf --random-share 2", "--decoder pgdbf --random-share 3")]
    public void A_netlist_with_other_settings_is_refuted(string built, string claimed)
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        Tool.Run($"build qc:z=5,n=30,dv=3,dc=6 {built} -o", scratch["d.blif"]);
        Assert.That(
            Tool.Run($"verify qc:z=5,n=30,dv=3,dc=6 {claimed} --json --netlist", scratch["d.blif"]).Get<string>("verdict"),
            Is.EqualTo("counterexample")
        );
    }

    [Test]
    public void Hardware_that_departs_from_its_rule_is_refuted() =>
        Assert.That(
            Prove(new DecoderOptions { Algorithm = new TableRules(hasFault: true).Algorithm }),
            Is.EqualTo(ProofVerdict.Counterexample)
        );

    [Test]
    public void A_search_finds_the_failures_of_the_decoder_that_the_rules_restate()
    {
        (long, double?) Search(DecoderAlgorithm algorithm)
        {
            var study = new PatternStudy(
                new PatternPlan
                {
                    Code = Small,
                    Weight = 3,
                    Trials = 5,
                    Decoder = new() { Algorithm = algorithm },
                }
            );
            study.Run();
            return (study.FailingCount, study.CorrectedShare);
        }

        Assert.That(Search(DecoderAlgorithm.ProbabilisticGdbf).Item1, Is.Positive);
        Assert.That(Search(new FlippingRules().Algorithm), Is.EqualTo(Search(DecoderAlgorithm.ProbabilisticGdbf)));
    }

    [Test]
    public void A_search_refuses_rules_that_favour_a_bit() =>
        Assert.That(
            () =>
                new PatternStudy(
                    new PatternPlan
                    {
                        Code = Small,
                        Weight = 2,
                        Decoder = new() { Algorithm = new TableRules().Algorithm },
                    }
                ),
            Throws.TypeOf<InputException>().With.Message.Contains("treats 0 and 1 unequally")
        );

    [Test]
    public void The_tool_resumes_and_merges_shards_without_the_program([Values("fer", "patterns", "sweep")] string kind)
    {
        using var scratch = new Scratch();
        string[] shards = [scratch["0.json"], scratch["1.json"]];
        foreach ((int index, string path) in shards.Index())
        {
            Assert.Catch<OperationCanceledException>(() =>
                StudyOf(kind, new FlippingRules(true), new Shard(index, 2))
                    .Run(new() { Checkpoint = path }, null, new CancellationToken(true))
            );
            Assert.That(Tool.Run("resume", path).Exit, Is.Zero);
        }

        Study whole = StudyOf(kind, new FlippingRules(true), Shard.Whole);
        whole.Run();
        Assert.That(
            Tool.Run("merge --json --report", [scratch["report"], .. shards]).Repeatable.ToString(),
            Is.EqualTo(
                Tool.WithoutTimes(System.Text.Json.Nodes.JsonNode.Parse(GateSim.Reports.Report.Of(whole).ToJson())).ToString()
            )
        );
        Assert.DoesNotThrow(() => StudyOf(kind, new FlippingRules(true), new Shard(0, 2)).Run(new() { Checkpoint = shards[0] }));
        Assert.That(
            () => StudyOf(kind, new FlippingRules(false), new Shard(0, 2)).Run(new() { Checkpoint = shards[0] }),
            Throws.TypeOf<InputException>().With.Message.Contains("other rules")
        );
    }

    [Test]
    public void Faulty_rules_are_told_their_fault()
    {
        Refused(node => new(node.Received, []), "gives 0 messages for a variable with 3 edges");
        Refused(node => new(Value.Sum(node.Replies), node.Replies), "decision must be 0 or 1");
        Refused(node => new(node.RandomBit, node.Replies), "needs a DefaultProbability");
        Refused(node => new(node.Received * 300 * 300 > 0, node.Replies), "must fit 16 bits");
        Refused(node => new(!Value.Sum(node.Replies), node.Replies), "a condition in a rule must be 0 or 1");
        Refused(node => new((node.Received * 5000).Map(value => value % 2), node.Replies), "at most 4,096 entries");
        Refused(node => new(node.Received, node.Replies), "that of no built-in one", "gab");

        static void Refused(Func<VariableNode, VariableUpdate> rule, string cause, string name = "faulty") =>
            Assert.That(
                () => DecoderHardware.Build(Small, new() { Algorithm = new GivenRules(name, rule).Algorithm }),
                Throws.TypeOf<InputException>().With.Message.Contains(cause)
            );
    }

    private static ProofVerdict Prove(DecoderOptions options)
    {
        Outside.RequireZ3();
        return DecoderProof
            .Prove(
                Small,
                options,
                Mapper.Map(DecoderHardware.Build(Small, options), Samples.Zynq, MappingOptions.AsWritten).Netlist
            )
            .Verdict;
    }

    private static Study StudyOf(string kind, DecoderRules rules, Shard shard)
    {
        var decoder = new DecoderOptions { Algorithm = rules.Algorithm };
        return kind switch
        {
            "fer" => new ErrorRateStudy(
                new()
                {
                    Code = Small,
                    Decoders = [decoder],
                    EbN0Db = [4, 6],
                }
            )
            {
                Shard = shard,
            },
            "patterns" => new PatternStudy(
                new()
                {
                    Code = Small,
                    Decoder = decoder,
                    Weight = 3,
                    Trials = 3,
                }
            )
            {
                Shard = shard,
            },
            _ => new SweepStudy(
                new()
                {
                    Codes = [new("small", Small), new("other", CodeCatalog.Load("regular:n=28,dv=4,dc=7"))],
                    Decoders = [decoder],
                }
            )
            {
                Shard = shard,
            },
        };
    }

    private sealed class GivenRules(string name, Func<VariableNode, VariableUpdate> rule) : DecoderRules(name, name)
    {
        public override IReadOnlyList<Value> Check(IReadOnlyList<Value> messages) => messages;

        public override VariableUpdate Variable(VariableNode node) => rule(node);
    }

    private sealed class RandomRules(ulong seed) : DecoderRules("random", "Random")
    {
        public override (int Least, int Most) MessageRange => (-5, 9);

        public override (int Least, int Most) StateRange => (0, 5);

        public override int ChannelBits => 4;

        public override IReadOnlyList<Value> Check(IReadOnlyList<Value> messages) =>
            [.. Mix([.. messages]).TakeLast(messages.Count)];

        public override VariableUpdate Variable(VariableNode node)
        {
            List<Value> values = Mix([node.Received, node.State, node.Iteration, .. node.Replies]);
            return new(Value.Sum(values).Clamp(-99, 99).Map(sum => sum & 1), [.. values.TakeLast(node.Replies.Count)])
            {
                State = values[^3],
            };
        }

        private List<Value> Mix(List<Value> values)
        {
            var random = new SeededRandom(seed + (ulong)values.Count);
            for (int step = 0; step < 10; step++)
            {
                Value a = Any();
                Value b = Any();
                Value c = Any();
                Value[] choices =
                [
                    a + b,
                    a - b,
                    a * b,
                    Value.Min(a, b),
                    Value.Max(a, b),
                    (a - 3).Abs(),
                    Value.If(a <= b, c, -a),
                    (a < b) ^ (c > 1),
                    a.IsEqualTo(b) | !(c >= 2),
                    Value.Map(a, b.Clamp(-2, 1), (x, y) => ((x * x) + y) % 7),
                    random.Next(9) - 4,
                ];
                values.Add(choices[random.Next(choices.Length)].Clamp(-11 - random.Next(9), 6 + random.Next(12)));
            }

            return values;

            Value Any() => values[random.Next(values.Count)];
        }
    }
}
