using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>A way to make a pair differ: where to start, and the inputs of each cycle, the last of which shows it.</summary>
/// <param name="Differing">The pair.</param>
/// <param name="Inputs">For each cycle, the values of <see cref="Pairing.Inputs"/>.</param>
/// <param name="AssumedState">The values of each side's registers, or null to start from the initial state.</param>
/// <param name="IsInternal">Whether the pair is a register, whose difference may never reach an output.</param>
internal sealed record DifferingRun(
    Pair Differing,
    List<bool[]> Inputs,
    (bool[] Reference, bool[] Tested)? AssumedState = null,
    bool IsInternal = false
)
{
    public bool IsReal => AssumedState is null && !IsInternal;

    /// <summary>Plays the run on both netlists in the simulator, which shares nothing with the prover.</summary>
    /// <param name="pairing">The netlists.</param>
    /// <param name="registers">The pairs to watch for where the difference begins.</param>
    public Counterexample Replay(Pairing pairing, List<Pair> registers)
    {
        Simulator reference = Start(pairing.Reference, AssumedState?.Reference);
        Simulator tested = Start(pairing.Tested, AssumedState?.Tested);
        IEnumerable<NetId> states = pairing.Tested.Registers.Select(register => register.Output);
        ImmutableArray<string> state = [.. states.Where(net => tested.Get(new Signal(net))).Select(pairing.Tested.NameOf)];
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
        if (expected == actual)
        {
            throw new InvalidOperationException($"The counterexample for {Differing.Name} does not replay in the simulator.");
        }

        string unit = pairing.Tested.ScopeOf((first?.Pair ?? Differing).Tested.Net);
        return new Counterexample(unit, Differing.Name, expected, actual, AssumedState is null, state, [.. Inputs.Select(Ones)])
        {
            FirstDifference = first is { } known ? (known.Pair.Name, known.Cycle) : null,
        };

        ImmutableArray<string> Ones(bool[] values) => [.. pairing.Inputs.Where((_, at) => values[at]).Select(pin => pin.Name)];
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
