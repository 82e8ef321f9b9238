using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Models;
using GateSim.Ldpc.Patterns;
using GateSim.Studies.Patterns;

namespace GateSim.Tests.Studies;

public class PatternTests
{
    [Test]
    public void The_failures_are_those_of_plain_enumeration([Values("gab", "gdbf")] string algorithm) =>
        Samples.ForSeeds(24, random =>
        {
            // An even circulant size has short orbits.
            LdpcCode code =
                random.Next(2) == 0
                    ? QuasiCyclic(random, 4 + (2 * random.Next(2)), 3 + random.Next(2), 4)
                    : Samples.Code(random, 20, 10 + random.Next(40), 3 + random.Next(4));
            var options = new DecoderOptions { Algorithm = DecoderAlgorithm.Parse(algorithm), MaxIterations = random.Next(8) };
            AssertAgreesWithModel(code, options, 1 + random.Next(4));
        });

    [TestCase("qc:z=7,n=56,dv=4,dc=8", 3)]
    [TestCase("qc:z=12,n=72,dv=4,dc=6", 3)]
    [TestCase("regular:n=64,dv=5,dc=6", 3)]
    [TestCase("qc:z=6,n=36,dv=4,dc=6", 4)]
    public void The_sieve_drops_no_failure_of_a_code_that_corrects_most(string code, int weight) =>
        AssertAgreesWithModel(CodeCatalog.Load(code), new DecoderOptions { MaxIterations = 2 }, weight);

    [TestCase("qc:z=6,n=36,dv=4,dc=6", 5, 100)]
    [TestCase("qc:z=12,n=72,dv=4,dc=6", 4, 3)]
    [TestCase("qc:z=12,n=96,dv=4,dc=8", 4, 2)]
    [TestCase("qc:z=16,n=96,dv=4,dc=6", 5, 20)]
    [TestCase("qc:z=30,n=180,dv=4,dc=6", 4, 1)]
    [TestCase("tanner-155", 4, 30)]
    [TestCase("regular:n=42,dv=5,dc=6", 5, 2)]
    [TestCase("qc:z=8,n=48,dv=3,dc=4", 5, 3)]
    [Category(Outside.Slow)]
    public void Growing_finds_the_orbits_that_decoding_every_pattern_does(string name, int weight, int iterations)
    {
        LdpcCode code = CodeCatalog.Load(name);
        Assert.That(GrowingEnumeration.Suits(code, iterations, weight));
        var space = new PatternSpace(code, weight);
        var engine = Engine.Create(EngineKind.Fast, code, new() { MaxIterations = iterations });
        (int Count, ulong Hash) Census(IEnumeration enumeration)
        {
            var candidates = new Candidates(weight - 1);
            int[] prefix = enumeration.Prefixes.PrefixAt(0);
            int count = 0;
            ulong hash = 0;
            for (long left = enumeration.Prefixes.PrefixCount; left-- > 0; )
            {
                enumeration.AddCandidates(prefix, candidates);
                if (left > 0)
                {
                    enumeration.Prefixes.Advance(prefix);
                }

                if (left == 0 || candidates.Frames.Count > 100_000)
                {
                    var failed = engine.Run(candidates, [.. candidates.Frames], default).Failed;
                    foreach (int[] orbit in enumeration.OrbitsAmong(failed.Select(candidates.PatternOf)))
                    {
                        count++;
                        hash += orbit.Aggregate(0UL, (key, position) => SeededRandom.At(key, (ulong)position));
                    }

                    candidates.Clear();
                }
            }

            return (count, hash);
        }

        (int Count, ulong Hash) plain = Census(new PlainEnumeration(code.Length, space, sieve: null));
        Assert.That(plain.Count, Is.Positive);
        Assert.That(Census(new GrowingEnumeration(code, iterations, weight)), Is.EqualTo(plain));
    }

    [Test]
    public void The_dissertations_four_error_patterns_are_counted() =>
        Assert.That(Tool.Run("patterns qc-1296-r50 --weight 4 --json").Get<long>("failing_patterns"), Is.EqualTo(24_678));

    [Test]
    public void Subgraphs_have_one_shape_exactly_if_they_are_isomorphic()
    {
        LdpcCode code = Samples.Code(new SeededRandom(3), 11, 9, 4);
        var subgraphs = Subsets(11, 5)
            .Select(pattern => new InducedSubgraph(code, pattern))
            .Select(graph => (Ours: graph.Shape(), Plain: LeastDescription(graph)))
            .Distinct()
            .ToList();
        Assert.That(subgraphs, Has.Count.InRange(20, 461));
        Assert.That(subgraphs.Select(pair => pair.Ours), Is.Unique);
        Assert.That(subgraphs.Select(pair => pair.Plain), Is.Unique);
    }

    [Test]
    public void A_subgraph_with_billions_of_symmetries_is_classified()
    {
        var code = new LdpcCode("complete", 14, Subsets(14, 2));
        Assert.That(
            new InducedSubgraph(code, Enumerable.Range(0, 13)).Shape(),
            Is.EqualTo(new InducedSubgraph(code, Enumerable.Range(1, 13)).Shape())
        );
    }

    [Test]
    public void The_printed_command_replays_the_failure()
    {
        string command = Tool.Run("patterns tanner-155 --weight 2 --max-iterations 1").Words.Split("example: gatesim ")[1].Trim();
        Assert.That(Tool.Run(command).Exit, Is.EqualTo(1));
    }

    [Test]
    public void The_array_code_has_its_published_failures_and_an_example_replays()
    {
        Tool run = Tool.Run("patterns array-2212 --weight 3 --json");
        Assert.That(run.Get<long>("failing_patterns"), Is.EqualTo(81_686));
        Assert.That(run.Get<long>("total_patterns"), Is.EqualTo(2212L * 2211 * 2210 / 6));
        Assert.That(
            (double)run.Json["error_floor"][0]["fer"],
            Is.EqualTo(81_686e-9 * Math.Pow(0.999, 2209)).Within(0.001).Percent
        );
        string example = string.Join(',', run.Json["classes"][0]["example"].AsArray());
        Tool replay = Tool.Run($"decode array-2212 --errors {example} --trace --json");
        Assert.That(replay.Exit, Is.EqualTo(1));
        Assert.That((int)replay.Json["trace"][0]["unsatisfied_checks"], Is.EqualTo((int)run.Json["classes"][0]["b"]));
    }

    [Test, Category(Outside.Category)]
    public void The_dissertations_code_corrects_three_errors([Range(1, 3)] int weight) =>
        Assert.That(
            Tool.Run($"patterns --weight {weight} --json", Outside.Data("codes/IRISC_dv4_R050_L54_N1296_Dform"))
                .Get<long>("failing_patterns"),
            Is.Zero
        );

    [TestCase("pgab", "gab", "0", 0.0)]
    [TestCase("pgdbf", "gdbf", "1", 0.5)]
    public void A_probabilistic_decoder_is_sampled_on_the_failures_of_its_deterministic_form(
        string decoder,
        string form,
        string certain,
        double leastCorrected
    )
    {
        const string Command = "patterns tanner-155 --weight 3 --json --trials 20 --decoder";
        Tool exact = Tool.Run(Command, form);
        Tool sampled = Tool.Run(Command, decoder);
        Tool undisturbed = Tool.Run(Command, decoder, "--probability", certain);
        Assert.That((exact.Get<bool>("exhaustive"), sampled.Get<bool>("exhaustive")), Is.EqualTo((true, false)));
        Assert.That(sampled.Get<long>("failing_patterns"), Is.EqualTo(exact.Get<long>("failing_patterns")).And.Positive);
        Assert.That(sampled.Get<double>("corrected_share"), Is.GreaterThan(leastCorrected));
        Assert.That(
            (double)sampled.Json["error_floor"][0]["fer_high"],
            Is.GreaterThan((double)sampled.Json["error_floor"][0]["fer"])
        );
        Assert.That(undisturbed.Get<double>("corrected_share"), Is.Zero);
    }

    [Test]
    [Platform("Linux")]
    [Category(Outside.Slow)]
    public void Millions_of_failures_are_counted_and_saved_within_a_gigabyte()
    {
        // Under a cap of 1 GB the runtime gives its heap 0x30000000 bytes.
        using var scratch = new Scratch();
        string[] search = "patterns regular:n=400,dv=2,dc=8 --weight 3 --max-iterations 1 --checkpoint run --json".Split(' ');
        var run = new Tool(0, Outside.Run(scratch, "env", ["DOTNET_GCHeapHardLimit=30000000", Tool.Program, .. search]), "");
        Assert.That(run.Get<long>("failing_patterns"), Is.GreaterThan(run.Get<long>("listed_patterns")));
    }

    private static void AssertAgreesWithModel(LdpcCode code, DecoderOptions options, int weight)
    {
        var model = DecoderModel.Create(code, options);
        string[] expected =
        [
            .. Subsets(code.Length, weight)
                .Where(errors =>
                    model.Decode([.. Enumerable.Range(0, code.Length).Select(errors.Contains)]).Decision.Contains(true)
                )
                .Select(errors => string.Join(' ', errors)),
        ];
        var study = new PatternStudy(
            new PatternPlan
            {
                Code = code,
                Decoder = options,
                Weight = weight,
            }
        );
        study.Run();
        Assert.That(study.FailingCount, Is.EqualTo(expected.Length));
        Assert.That(
            study.FailingPatterns().Select(pattern => string.Join(' ', pattern.Errors)).Order().SequenceEqual(expected.Order())
        );
    }

    private static LdpcCode QuasiCyclic(SeededRandom random, int size, int blockRows, int blockColumns) =>
        new(
            "cyclic",
            size * blockColumns,
            [
                .. from block in Enumerable.Range(0, blockRows)
                let shifts = Enumerable.Range(0, blockColumns).Select(_ => random.Next(size)).ToArray()
                from row in Enumerable.Range(0, size)
                select shifts.Select((shift, column) => (column * size) + ((row + shift) % size)),
            ]
        );

    private static IEnumerable<int[]> Subsets(int length, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Enumerable.Range(0, length).SelectMany(last => Subsets(last, size - 1), (last, rest) => (int[])[.. rest, last]);

    private static IEnumerable<int[]> Orders(int[] items) =>
        items is []
            ?
            [
                [],
            ]
            : items.SelectMany(first => Orders([.. items.Except([first])]), (first, rest) => (int[])[first, .. rest]);

    private static string LeastDescription(InducedSubgraph graph) =>
        Orders([.. graph.Variables])
            .Select(order =>
                string.Join(
                    ' ',
                    graph.Checks.Values.Select(check => check.Sum(variable => 1 << Array.IndexOf(order, variable))).Order()
                )
            )
            .Min(StringComparer.Ordinal);
}
