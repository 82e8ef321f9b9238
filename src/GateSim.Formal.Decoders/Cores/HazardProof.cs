using System.Diagnostics;
using System.Numerics;
using GateSim.Formal.Solving;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>
/// Asks Z3 for two steps of a program, and a bank, that collide in the pipeline. It reads the program from the words of the ROM,
/// and knows nothing of how it was scheduled.
/// </summary>
internal sealed class HazardProof
{
    /// <summary>The earlier of the two steps lies among so many in one query, which keeps each query's tables short.</summary>
    private const int StepsPerQuery = 64;

    private readonly LayeredPlan plan;
    private readonly Sequencer rom;
    private readonly BigInteger[] words;

    private HazardProof(LayeredCore core, int code)
    {
        plan = core.Plan;
        rom = core.Sequencer;
        words = core.Sequencer.Words[core.Sequencer.StartOf(code)..core.Sequencer.StartOf(code + 1)];
    }

    public static ProofResult Prove(LayeredCore core, ProofOptions options, CancellationToken cancellation)
    {
        using var session = new ProofSession(options, cancellation);
        var clock = Stopwatch.StartNew();
        var certificate = new Certificate();
        int proved = 0;
        int queries = 0;
        Answer answer = Answer.Unsat;
        string place = "";
        var parts =
            from code in Enumerable.Range(0, core.Plan.Programs.Length)
            let proof = new HazardProof(core, code)
            from steps in Enumerable.Range(0, proof.words.Length).Chunk(StepsPerQuery)
            select (code, proof, steps);
        foreach ((int code, HazardProof proof, int[] steps) in parts)
        {
            string script = proof.Query(steps[0], steps.Length);
            answer = session.Solver.Check(script, effort: 0);
            queries++;
            place = $"steps {steps[0]} to {steps[^1]} of code {code}";
            certificate.Step = place;
            certificate.Add(answer, script, "No hazard");
            if (answer != Answer.Unsat)
            {
                break;
            }

            proved += steps.Length;
        }

        cancellation.ThrowIfCancellationRequested();
        foreach (string script in certificate.Scripts)
        {
            options.OnQuery?.Invoke(script);
        }

        var tally = new ObligationTally(
            "steps free of hazards",
            core.Sequencer.Words.Length,
            proved,
            answer == Answer.Sat ? 1 : 0,
            queries,
            clock.Elapsed
        );

        // A hazard comes with no run that was replayed, so it leaves the core unproved and is no counterexample.
        return new ProofResult(answer == Answer.Unsat ? ProofVerdict.Proved : ProofVerdict.Unknown, [tally], null, "", [])
        {
            Reason = answer switch
            {
                Answer.Sat => $"there is a hazard after one of {place}",
                Answer.Unknown => ProofSession.OutOfTime,
                _ => null,
            },
        };
    }

    private int Field(int step, string name, int otherwise = 0) =>
        rom.Read(words[((step % words.Length) + words.Length) % words.Length], name) ?? otherwise;

    /// <summary>The last step of a step's group. A stall is its own.</summary>
    private int EndOf(int step) => Field(step, "valid") == 0 || Field(step, "ends") == 1 ? step : EndOf(step + 1);

    /// <summary>The first step of a step's group.</summary>
    private int StartOf(int step) => Field(step - 1, "valid") == 0 || Field(step - 1, "ends") == 1 ? step : StartOf(step - 1);

    /// <summary>Steps are counted from the first of the query, and run on into the next iteration.</summary>
    private string Query(int first, int count)
    {
        Pipeline at = plan.Pipeline;
        int span = EndOf(first + count - 1) - first + plan.MostReads + at.Write + 1;
        int bits = Expr.BitsFor(
            Math.Max(Math.Max(4 * span, plan.QueueWords), Math.Max(2 * plan.Lanes, 1 << plan.Bank.AddressBits))
        );
        string lanes = Number(plan.Lanes);
        int[] readsBefore = [0, .. Enumerable.Range(first, span).Select(step => Field(step, "valid"))];
        for (int step = 1; step < readsBefore.Length; step++)
        {
            readsBefore[step] += readsBefore[step - 1];
        }

        (string Name, Func<int, int> Of)[] fields =
        [
            ("rotation", step => Field(step, "rotation")),
            ("word", step => Field(step, "word")),
            ("next_word", step => (Field(step, "word") >> plan.OwnAddressBits << plan.OwnAddressBits) | Field(step, "next_word")),
            ("low", step => Field(step, "low")),
            ("high", step => Field(step, "high", plan.Lanes)),
            ("slot", step => Field(step, "slot")),
            ("end", step => EndOf(step) - first),
            ("place", step => (readsBefore[step - first] - (step - StartOf(step)) + Field(step, "slot")) & (plan.QueueWords - 1)),
        ];
        return $"""
            (declare-const bank (_ BitVec {bits}))
            {AnyStep("earlier", count)}
            {AnyStep("later", span)}
            (define-fun turn () (_ BitVec {bits}) (bvadd earlier_end earlier_slot))
            (assert (and (bvult earlier later) (bvult bank {lanes})))
            (assert (or
              (and earlier_uses later_uses (= earlier_address later_address)
                (bvule (bvadd later {Number(Pipeline.Address)}) (bvadd turn {Number(at.Write)})))
              (and (= earlier_place later_place) (bvule (bvadd later {Number(at.Message)}) (bvadd turn {Number(at.Summary)})))
              (and (bvult earlier_end later_end) (bvule later_end turn))))

            """;

        string Number(int value) => $"(_ bv{value} {bits})";

        // One of the first so many steps that is no stall, with its fields and what it does with the bank.
        string AnyStep(string x, int among)
        {
            string[] names = [x, .. fields.Select(field => $"{x}_{field.Name}")];
            IEnumerable<string> rows =
                from step in Enumerable.Range(0, among)
                where Field(first + step, "valid") == 1
                let values = fields.Select(field => field.Of(first + step)).Prepend(step)
                select $"\n  (and {string.Join(' ', names.Zip(values, (name, value) => $"(= {name} {Number(value)})"))})";
            return $"""
                {string.Join('\n', names.Select(name => $"(declare-const {name} (_ BitVec {bits}))"))}
                (assert (or false{string.Concat(rows)}))
                (define-fun {x}_wraps () Bool (bvult bank {x}_rotation))
                (define-fun {x}_lane () (_ BitVec {bits}) (bvsub (ite {x}_wraps (bvadd bank {lanes}) bank) {x}_rotation))
                (define-fun {x}_uses () Bool (and (bvule {x}_low {x}_lane) (bvult {x}_lane {x}_high)))
                (define-fun {x}_address () (_ BitVec {bits}) (ite {x}_wraps {x}_next_word {x}_word))
                """;
        }
    }
}
