using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>A way to make a pair differ: where to start, and the inputs of each cycle, the last of which shows it.</summary>
/// <param name="Differing">The pair.</param>
/// <param name="Inputs">For each cycle, the values of <see cref="Pairing.Inputs"/>.</param>
/// <param name="AssumedState">The values of each side's registers, or null to start from the initial state.</param>
internal sealed record Run(Pair Differing, List<bool[]> Inputs, (bool[] Reference, bool[] Tested)? AssumedState = null)
{
    /// <summary>Whether the pair is a register, whose difference may never reach an output.</summary>
    public bool IsInternal { get; init; }

    public bool IsReal => AssumedState is null && !IsInternal;

    /// <summary>Plays the run on both netlists in the simulator, which shares nothing with the prover.</summary>
    /// <param name="pairing">The netlists.</param>
    /// <param name="registers">The pairs to watch for where the difference begins.</param>
    public Counterexample Replay(Pairing pairing, List<Pair> registers)
    {
        Simulator reference = Start(pairing.Reference, AssumedState?.Reference);
        Simulator tested = Start(pairing.Tested, AssumedState?.Tested);
        ImmutableArray<string> state =
        [
            .. pairing
                .Tested.Registers.Where(register => tested.Get(new Signal(register.Output)))
                .Select(register => pairing.Tested.NameOf(register.Output)),
        ];
        (Pair Pair, int Cycle)? first = null;
        foreach ((int cycle, bool[] values) in Inputs.Index())
        {
            if (cycle > 0)
            {
                reference.Step();
                tested.Step();
            }

            foreach ((Pair input, bool value) in pairing.Inputs.Zip(values))
            {
                reference.Set(input.Reference.Net, value);
                tested.Set(input.Tested.Net, value);
            }

            first ??= registers.FindIndex(pair => reference.Get(pair.Reference) != tested.Get(pair.Tested)) is >= 0 and int found
                ? (registers[found], cycle)
                : null;
        }

        bool expected = reference.Get(Differing.Reference);
        bool actual = tested.Get(Differing.Tested);
        return expected == actual
            ? throw new InvalidOperationException($"The counterexample for {Differing.Name} does not replay in the simulator.")
            : new Counterexample(
                pairing.Tested.ScopeOf((first?.Pair ?? Differing).Tested.Net),
                Differing.Name,
                expected,
                actual,
                AssumedState is null,
                state,
                [
                    .. Inputs.Select(values =>
                        pairing.Inputs.Where((_, input) => values[input]).Select(input => input.Name).ToImmutableArray()
                    ),
                ]
            )
            {
                FirstDifference = first is { } known ? (known.Pair.Name, known.Cycle) : null,
            };
    }

    private static Simulator Start(Netlist netlist, bool[]? state)
    {
        var simulator = new Simulator(netlist);
        foreach ((Register register, bool value) in netlist.Registers.Zip(state ?? []))
        {
            simulator.Set(register.Output, value);
        }

        return simulator;
    }
}
