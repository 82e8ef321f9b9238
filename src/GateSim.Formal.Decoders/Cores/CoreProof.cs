using System.Diagnostics;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>Proves as much of a core as can be, and says what is left to its testbench.</summary>
public static class CoreProof
{
    private const string OnlyTheNetlist =
        "The proof is of the core before mapping. The Verilog and VHDL are printed from the same modules, and only simulated.";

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
        var clock = Stopwatch.StartNew();
        ProofResult result = InTurn(Parts());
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

        IEnumerable<ProofResult> Parts()
        {
            foreach ((string kind, Sides sides) in new UnitLemmas(layered).All())
            {
                yield return Named(kind, Equivalence.Prove(sides, options.After(clock.Elapsed), cancellation));
            }

            yield return HazardProof.Prove(layered, options.After(clock.Elapsed), cancellation);
            yield return SymbolicFrame.Prove(core, layered, options.After(clock.Elapsed), cancellation);
        }
    }

    private static ProofResult ProveDecoders(DecoderCore core, ProofOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        ProofResult ProveOne(Module decoder, LdpcCode code) =>
            DecoderProof.Prove(
                code,
                core.Decoder,
                Flattener.Flatten(decoder, decoder.Unit),
                options.After(clock.Elapsed),
                cancellation
            );
        ProofResult result = InTurn(((ParallelCore)core.Architecture).Decoders.Zip(core.Codes, ProveOne));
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

    /// <summary>Runs proofs up to the first that fails, whose verdict then stands for all.</summary>
    private static ProofResult InTurn(IEnumerable<ProofResult> parts)
    {
        List<ProofResult> results = [];
        foreach (ProofResult part in parts)
        {
            results.Add(part);
            if (part.Verdict != ProofVerdict.Proved)
            {
                break;
            }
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
