using GateSim.Ldpc;
using GateSim.Ldpc.Codes;

namespace GateSim.Formal.Decoders;

/// <summary>Proves that a netlist is the decoder of a code.</summary>
public static class DecoderProof
{
    /// <summary>Checks that Z3 can be loaded, so that its absence is reported before long work and not after it.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    public static void RequireSolver() => new Solving.Z3Solver(CancellationToken.None).Dispose();

    private const int MostSearchedCycles = 4096;

    /// <summary>Proves a netlist against the algorithm, matching its ports and registers by name.</summary>
    /// <param name="code">The code.</param>
    /// <param name="decoder">The algorithm and its settings. The number of ways plays no part.</param>
    /// <param name="netlist">The netlist, mapped or not.</param>
    /// <param name="options">How to prove.</param>
    /// <param name="cancellation">Stops the solver.</param>
    /// <exception cref="InputException">The ports or registers do not correspond, or Z3 is not installed.</exception>
    public static ProofResult Prove(
        LdpcCode code,
        DecoderOptions decoder,
        Netlist netlist,
        ProofOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        decoder.ValidateForHardware();
        options ??= new ProofOptions();
        using var session = new ProofSession(options, cancellation);
        var specification = new Specification(code, decoder);
        Pairing pairing = Pair(
            specification,
            netlist.Lowered() is { Clocking.HasOneEdge: true } gates && !gates.Registers.Any(register => register.IsAsynchronous)
                ? gates
                : throw new InputException(
                    "a decoder has one clock, and no latches or asynchronous resets, which the netlist has."
                )
        );
        var cases = new DecoderCases(
            code,
            !specification.Registers.Keys.Any(name => name.Contains("/m[", StringComparison.Ordinal)),
            new SeededRandom(options.Seed)
        );
        var induction = new Induction(pairing, session.Solver, options, cases.ForState);
        Run? failure = induction.Prove(KindOf, session.Stop);
        if (failure is { AssumedState: not null })
        {
            // Long enough to fill the shift register and to give two frames up.
            int cycles = Math.Min(
                MostSearchedCycles,
                (decoder.EffectiveProbability is null ? 0 : code.Length) + (4 * decoder.MaxIterations) + 64
            );
            failure = ResetSearch.Simulate(
                pairing,
                [.. pairing.Registers, .. pairing.Outputs],
                cycles,
                (name, _, word) => cases.ForInput(name, word),
                session.Stop
            ) ?? failure;
        }

        return session.Conclude(
            induction,
            failure?.Replay(pairing),
            isConclusive: true,
            "From the initial state, for every sequence of inputs, every register and output is in every cycle what "
                + $"{decoder.Algorithm.Title} on this matrix makes it: through reset, loading, both cycles of each iteration, "
                + $"the {(decoder.PipelinesSyndrome ? "pipelined " : "")}syndrome and the limit of {decoder.MaxIterations} iterations"
                + (decoder.EffectiveProbability is null ? "." : ", with the LFSR's random bits in the iterations that use them."),
            "The algorithm is the one that the manual states; its formal statement is tested against the executable model.",
            ProofSession.OneClock
        );
    }

    /// <summary>A register that one side lacks is left free, which is sound: mapping drops those that nothing reads.</summary>
    private static Pairing Pair(Specification specification, Netlist netlist)
    {
        var pairing = new Pairing(specification.Netlist, netlist, "the decoder", "the netlist");
        string[] names = [.. netlist.Registers.Select(register => netlist.NameOf(register.Output))];
        if (names.Any(name => !specification.Registers.ContainsKey(name)) && specification.Registers.Keys.Except(names).Any())
        {
            throw new InputException(
                $"the registers do not correspond: {Pairing.Differences([.. specification.Registers.Keys], "the decoder", names, "the netlist")}."
            );
        }

        pairing.Registers.AddRange(
            netlist
                .Registers.Zip(names)
                .Where(register => specification.Registers.ContainsKey(register.Second))
                .Select(register => new Pair(
                    register.Second,
                    specification.Registers[register.Second],
                    new Signal(register.First.Output)
                ))
        );
        return pairing;
    }

    private static string KindOf(string register) =>
        register switch
        {
            ['v', .., 'r'] => "loading of received bits",
            ['v', .., 'd'] => "decisions",
            ['v', ..] => "messages through the check nodes",
            ['r', ..] or "control/disturb" or "control/disturbed" => "random bits and the switch to them",
            _ => "reset, syndrome and iteration limit",
        };
}
