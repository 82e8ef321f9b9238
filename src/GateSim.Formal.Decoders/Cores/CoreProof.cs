using System.Diagnostics;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Ldpc.Cores.Parallel;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>Proves as much of a core as can be, and says what is left to its testbench.</summary>
public static class CoreProof
{
    private const string OnlyTheNetlist =
        "The proof is of the core's own netlist. The Verilog and VHDL are printed from the same modules, and are only simulated.";

    /// <summary>Proves a core against the fixed-point model of its decoder.</summary>
    /// <exception cref="InputException">Z3 is not installed.</exception>
    public static ProofResult Prove(DecoderCore core, ProofOptions? options = null, CancellationToken cancellation = default)
    {
        options = (options ?? new()) with { Match = PortMatch.Name };
        return core.Architecture is LayeredCore layered
            ? Prove(core, layered, options, cancellation)
            : ProveDecoders(core, options, cancellation);
    }

    private static ProofResult Prove(DecoderCore core, LayeredCore layered, ProofOptions options, CancellationToken cancellation)
    {
        IEnumerable<Func<ProofOptions, ProofResult>> parts =
        [
            .. new UnitLemmas(layered)
                .All()
                .Select(lemma => Part(rest => Named(lemma.Kind, Equivalence.Prove(lemma.Sides(), rest, cancellation)))),
            rest => HazardProof.Prove(layered, rest, cancellation),
            rest => SymbolicFrame.Prove(core, layered, rest, cancellation),
        ];
        ProofResult result = InTurn(parts, options);
        return result with
        {
            Claim =
                "For all inputs, each arithmetic unit follows its rule and each shifter rotates. "
                + "No step of any code's program reads a "
                + "posterior before it is written, or overwrites a message or a summary that is still needed. "
                + "From any state, after a reset, "
                + "and for all received values, the first frame of each code comes back with the model's decisions, "
                + "iterations and verdict.",
            Assumptions =
            [
                "Stalls on the streams, frames after the first and misframed input are not proved. "
                    + "The core's testbench simulates them.",
                OnlyTheNetlist,
                "The whole frame is followed by GateSim's own symbolic simulation, which rests on Z3's lemmas about the units.",
                .. result.Assumptions,
            ],
        };

        static Func<ProofOptions, ProofResult> Part(Func<ProofOptions, ProofResult> prove) => prove;
    }

    private static ProofResult ProveDecoders(DecoderCore core, ProofOptions options, CancellationToken cancellation)
    {
        ProofResult result = InTurn(
            ((ParallelCore)core.Architecture).Decoders.Zip(core.Codes, (module, code) =>
                new Func<ProofOptions, ProofResult>(rest =>
                    DecoderProof.Prove(code, core.Decoder, Elaborator.Flatten(module, module.Unit), rest, cancellation)
                )
            ),
            options
        );
        return result with
        {
            Claim = $"{result.Claim} That holds for the decoder module of each code.",
            Assumptions =
            [
                "The streams around the decoder are not proved. The core's testbench simulates them.",
                OnlyTheNetlist,
                .. result.Assumptions,
            ],
        };
    }

    /// <summary>Takes proofs under one time limit, up to the first that fails. Its verdict stands for all.</summary>
    private static ProofResult InTurn(IEnumerable<Func<ProofOptions, ProofResult>> parts, ProofOptions options)
    {
        var clock = Stopwatch.StartNew();
        List<ProofResult> results = [];
        foreach (
            Func<ProofOptions, ProofResult> prove in parts.TakeWhile(_ => results is [] or [.., { Verdict: ProofVerdict.Proved }])
        )
        {
            results.Add(prove(options.After(clock.Elapsed)));
        }

        return results[^1] with
        {
            Obligations = [.. results.SelectMany(result => result.Obligations).GroupBy(tally => tally.Kind, Sum)],
            Assumptions = [.. results.SelectMany(result => result.Assumptions).Distinct()],
        };
    }

    private static ProofResult Named(string kind, ProofResult result) =>
        result with
        {
            Obligations = [Sum(kind, result.Obligations)],
            Counterexample = result.Counterexample is { } run ? run with { Unit = kind } : null,
        };

    private static ObligationTally Sum(string kind, IEnumerable<ObligationTally> tallies) =>
        tallies.Aggregate(new ObligationTally(kind, 0, 0, 0, 0, TimeSpan.Zero), (sum, more) =>
            new(
                kind,
                sum.Count + more.Count,
                sum.Proved + more.Proved,
                sum.Refuted + more.Refuted,
                sum.Queries + more.Queries,
                sum.Duration + more.Duration
            )
        );
}
