using GateSim.Cli.Options;
using GateSim.Studies;
using GateSim.Studies.Patterns;

namespace GateSim.Cli.Commands;

internal sealed class PatternsCommand(Syntax syntax)
    : PlanningCommand(
        syntax,
        "patterns",
        "Try every pattern of so many wrong bits, and list those that a decoder fails on.",
        "tanner-155 --weight 3"
    )
{
    /// <summary>So few orbits take about a second, which needs no warning.</summary>
    private const long FewOrbits = 50_000_000;

    private readonly CodeOptions code = new(syntax);
    private readonly Option<int?> weight = syntax.Number<int>(
        OptionName.Weight,
        "K",
        "The number of wrong bits in a pattern",
        isRequired: true
    );
    private readonly Option<int?> trials = syntax.Number<int>(
        "--trials",
        "COUNT",
        "How often a probabilistic decoder tries each failure of its deterministic form [default: 100]"
    );
    private readonly NumberList<double> alphas = new(
        syntax,
        OptionName.Alpha,
        "A",
        "Give the frame error rate that these patterns cause where the channel flips each bit with this chance "
            + "[default: 1e-3,1e-4,1e-5]"
    );
    private readonly Option<bool> dryRun = syntax.Flag("--dry-run", "Only give the size and the expected time");
    private readonly DecoderOptionSet decoder = DecoderOptionSet.Of(syntax);

    protected override Study Plan(Invocation call, Shard part)
    {
        var plan = new PatternPlan
        {
            Code = code.Load(call),
            Weight = call.Read(weight, 0),
            Decoder = decoder.Read(call, new DecoderUse(IsGaussian: false, IsHardware: false)),
        };
        plan = plan with
        {
            Trials = call.Read(trials, plan.Trials),
            Alphas = alphas.ReadGiven(call) is [_, ..] given ? given : plan.Alphas,
        };
        return new PatternStudy(plan) { Shard = part, Request = call.Recorded };
    }

    protected override Outcome? Preview(Invocation call, Study study)
    {
        var patterns = (PatternStudy)study;
        if (!call.Peek(dryRun) && patterns.TotalPatterns / patterns.CirculantSize <= FewOrbits)
        {
            return null;
        }

        int threads = Math.Min(call.Threads, Environment.ProcessorCount);
        double seconds = patterns.ProjectSeconds(call.Cancellation) / threads / study.Shard.Count;
        string size =
            $"{patterns.TotalPatterns:N0} patterns of weight {patterns.Plan.Weight}: about {Wording.Duration(seconds)} "
            + $"on {threads} of this machine's cores{(study.Shard.Count > 1 ? ", for this shard" : "")}.";
        if (call.Peek(dryRun))
        {
            call.Record(dryRun, true);
            var json = new JsonObject
            {
                ["total_patterns"] = patterns.TotalPatterns,
                ["expected_seconds"] = Math.Round(seconds, 1),
            };
            return new Outcome(() => json, summary => summary.Paragraphs(size));
        }

        call.Terminal.Error.WriteLine(size);
        return null;
    }
}
