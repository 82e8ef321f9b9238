using System.Diagnostics;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;

namespace GateSim.Formal.Decoders;

/// <summary>Proves that a netlist is the decoder of a code.</summary>
public static class DecoderProof
{
    /// <summary>Enough for two frames of a thousand iterations each.</summary>
    private const int MostSearchedCycles = 4096;

    /// <summary>Checks that Z3 can be loaded, so that its absence is reported before long work and not after it.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    internal static void RequireSolver() => new Solving.Z3Solver(CancellationToken.None).Dispose();

    /// <summary>Checks that the proof of a decoder has the memory that it needs, before the long work of mapping it.</summary>
    /// <exception cref="InputException">It has not. The message gives the amount.</exception>
    internal static void RequireMemory(LdpcCode code, DecoderOptions decoder)
    {
        // The graph keeps simulated words for some dozens of nodes an edge. These bytes are a fit to the live heap in proofs of
        // codes of 2,000 to 10,000 bits with column weights 3 to 6, and lie within a fifth of it.
        double columnWeight = (double)code.EdgeCount / code.Length;
        double rowWeight = (double)code.EdgeCount / code.CheckCount;
        // Arithmetic takes far more nodes, and that figure is only a rough one, from min-sum with 4 and 5 bits.
        double perEdge = decoder.Algorithm.Family.RulesFor(code, decoder.For(code)) switch
        {
            { Messages: var range } => 12_000.0 * Math.Pow(FormulaMeaning.StoredWidthOf(range), 2),
            _ when Specification.FlipsBits(decoder) => 360.0 * DecoderCases.WordsFor(code, hasMaximumFinder: true),
            _ => (decoder.EffectiveProbability is null ? 7000 : 14000) + (4500 * columnWeight) + (300 * rowWeight),
        };
        MemoryLimit.Require((long)(perEdge * code.EdgeCount), $"a proof of {decoder.Algorithm.Title} on {code.Name}");
    }

    /// <summary>Proves a netlist against the algorithm, with its registers paired by name or else by behaviour.</summary>
    /// <param name="code">The code.</param>
    /// <param name="decoder">The algorithm and its settings. The number of ways plays no part.</param>
    /// <param name="netlist">The netlist, mapped or not.</param>
    /// <param name="options">How to prove.</param>
    /// <param name="cancellation">Stops the solver.</param>
    /// <exception cref="InputException">The ports do not correspond, memory is too small, or Z3 is not installed.</exception>
    public static ProofResult Prove(
        LdpcCode code,
        DecoderOptions decoder,
        Netlist netlist,
        ProofOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        decoder = decoder.For(code);
        decoder.ValidateForHardware();
        if (decoder.IsLayered)
        {
            throw new InputException(
                $"a layered decoder is built only as a core, so it is proved as one. Add {OptionName.Core}."
            );
        }

        RequireMemory(code, decoder);
        Netlist gates = netlist.Lowered();
        if (!gates.Clocking.HasOneEdge || gates.Registers.Any(register => register.IsAsynchronous))
        {
            throw new InputException(
                "the netlist has latches, asynchronous resets or more than one clock edge, "
                    + "and a decoder has one clock and none of those. "
                    + "To compare it with another netlist, use equiv."
            );
        }

        options ??= new ProofOptions();
        if (decoder.Algorithm.Family.RulesFor(code, decoder) is not { } rules)
        {
            return Prove(code, decoder, new Specification(code, decoder), gates, options, cancellation);
        }

        // A node that departs from its rule may do so only on inputs that never occur, so the whole proof still decides.
        var clock = Stopwatch.StartNew();
        var lemmas = new NodeLemmas(rules);
        List<string> queries = [];
        ProofResult nodes = lemmas.Prove(
            options with
            {
                Timeout = options.Timeout / 2,
                OnQuery = options.OnQuery is null ? null : queries.Add,
            },
            cancellation
        );
        ProofOptions rest = options.After(clock.Elapsed);
        if (nodes.Verdict != ProofVerdict.Proved)
        {
            return Prove(code, decoder, new Specification(code, decoder), gates, rest, cancellation);
        }

        int count = lemmas.Count;
        var tally = new ObligationTally(
            "nodes against their rules",
            count,
            count,
            0,
            nodes.Obligations.Sum(part => part.Queries),
            clock.Elapsed
        );
        ProofResult whole = Prove(code, decoder, new Specification(code, decoder, lemmas), gates, rest, cancellation);
        foreach (string query in queries)
        {
            options.OnQuery!(query);
        }

        return whole with
        {
            Obligations = [tally, .. whole.Obligations],
        };
    }

    private static ProofResult Prove(
        LdpcCode code,
        DecoderOptions decoder,
        Specification specification,
        Netlist gates,
        ProofOptions options,
        CancellationToken cancellation
    )
    {
        using var session = new ProofSession(options, cancellation);
        var cases = new DecoderCases(code, specification.FindsMaximum, new SeededRandom(session.Options.Seed));
        int fill = decoder.EffectiveProbability is null ? 0 : ((code.Length - 1) / decoder.RandomShare) + 2;
        return session.Conclude(
            InitialValues
                .ChoicesFor(new Sides(specification.Netlist, "the decoder", gates, "the netlist"), preferResetValues: true)
                .Select(Attempt)
        );

        Attempt Attempt(Sides sides)
        {
            var pairing = new Pairing(sides, session.Options.Match);
            var proof = new SequentialProof(session, pairing)
            {
                Observed = pairing,
                CasesOf = cases.ForState,
                KindOfRegister = KindOf,
                Derived = specification.Registers,

                // Long enough to fill the shift register and to give two frames up.
                SearchAfter = failure => new Search(
                    fill + (int)Math.Min(MostSearchedCycles, (4L * decoder.MaxIterations) + 64),
                    DecoderCases.ForInputs(specification.Netlist, failure.AssumedState?.Reference),
                    IdleCycles: fill
                ),
            };
            return proof.Run(ByName(specification, sides.Tested)) with
            {
                Sides = sides,
                Claim = ClaimFor(decoder),
                Assumptions =
                [
                    decoder.Algorithm.IsOwn
                        ? "The algorithm is the one that its rules state."
                        : "The algorithm is the one that the manual states; "
                            + "its formal statement is tested against the executable model.",
                    ProofSession.OneClock,
                ],
            };
        }
    }

    private static string ClaimFor(DecoderOptions decoder) =>
        "From the initial state, for every sequence of inputs, every output is in every cycle what "
        + $"{decoder.Algorithm.Title} on this matrix makes it: through reset, loading, both cycles of each iteration, "
        + $"the {(decoder.PipelinesSyndrome ? "pipelined " : "")}syndrome and the limit of {decoder.MaxIterations} iterations"
        + (decoder.EffectiveProbability is null ? "." : ", with the LFSR's random bits in the iterations that use them.");

    /// <summary>Null unless every register has one of the generator's names. Those that nothing reads may be gone.</summary>
    private static Hypothesis? ByName(Specification specification, Netlist netlist)
    {
        string[] names = [.. netlist.Registers.Select(register => netlist.NameOf(register.Output))];
        return names.All(specification.Registers.ContainsKey)
            ? new Hypothesis(
                [
                    .. netlist.Registers.Zip(names, (register, name) =>
                        new Pair(name, specification.Registers[name], new Signal(register.Output))
                    ),
                ],
                []
            )
            : null;
    }

    private static string KindOf(string register) =>
        register switch
        {
            ['v', ..] when register.Contains("/r", StringComparison.Ordinal) => "loading of received bits",
            ['v', .., 'd'] => "decisions",
            ['v', ..] => "messages through the check nodes",
            ['r', ..] or "control/disturb" or "control/disturbed" => "random bits and the switch to them",
            _ => "reset, syndrome and iteration limit",
        };
}
