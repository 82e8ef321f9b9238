using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>
/// Pairs registers that hold the same values in a random run: the one of the same name if it does, else the first that is still
/// free. Registers that repeat each other are paired alike. All of it is only a guess, which the induction then has to prove.
/// </summary>
internal static class RegisterCorrespondence
{
    private const int Cycles = 64;

    private static readonly (Signal Value, ulong Trace)[] ConstantTraces =
    [
        (Signal.False, Enumerable.Repeat(0UL, Cycles).Aggregate(0UL, Hashed)),
        (Signal.True, Enumerable.Repeat(ulong.MaxValue, Cycles).Aggregate(0UL, Hashed)),
    ];

    public static Hypothesis Guess(
        Pairing pairing,
        Dictionary<NetId, Signal> inReference,
        Dictionary<NetId, Signal> inTested,
        SeededRandom random
    )
    {
        var guess = new Hypothesis([], new(inReference));
        ulong[][] inputs = [.. Enumerable.Range(0, Cycles).Select(_ => Array.ConvertAll(pairing.Inputs, _ => random.Next()))];
        List<Traced> expected = Traces(pairing.Reference, inputs, [.. pairing.Inputs.Select(input => input.Reference.Net)]);
        List<Traced> actual = Traces(pairing.Tested, inputs, [.. pairing.Inputs.Select(input => input.Tested.Net)]);
        ILookup<string, Traced> byName = expected.ToLookup(register => register.Name);
        ILookup<ulong, NetId> byTrace = expected.ToLookup(register => register.Trace, register => register.Net);
        HashSet<NetId> taken = [.. actual.SelectMany(Namesakes)];
        Signal FirstLike(Traced register) => inTested.GetValueOrDefault(register.Net, new Signal(register.Net));
        foreach (IGrouping<Signal, Traced> alike in actual.GroupBy(FirstLike))
        {
            (string name, _, ulong trace) = alike.First();
            IEnumerable<Signal> candidates = alike
                .SelectMany(Namesakes)
                .Concat(byTrace[trace].Where(twin => !taken.Contains(twin) && !inReference.ContainsKey(twin)))
                .Select(twin => new Signal(twin))
                .Concat(ConstantsWith(trace))
                .Concat(byTrace[trace].Concat(byName[name].Select(twin => twin.Net)).Select(twin => new Signal(twin)));
            if ((alike.Key.IsConstant ? alike.Key : candidates.Cast<Signal?>().FirstOrDefault()) is not { } partner)
            {
                continue;
            }

            taken.Add(partner.Net);
            foreach (Traced register in alike)
            {
                Signal held = Namesakes(register).Select(own => new Signal(own)).FirstOrDefault(partner);
                guess.Registers.Add(new Pair(register.Name, held, new Signal(register.Net)));
            }
        }

        // A register that matters, has no partner and never moved is most likely constant, as a block RAM's spare words are.
        taken.UnionWith(inReference.Values.Select(first => first.Net));
        bool[] matters = pairing.Reference.FindLiveNets();
        foreach ((_, NetId net, ulong trace) in expected.Where(state => matters[state.Net.Index] && !taken.Contains(state.Net)))
        {
            foreach (Signal constant in ConstantsWith(trace))
            {
                guess.Redundant.TryAdd(net, constant);
            }
        }

        return guess;

        IEnumerable<NetId> Namesakes(Traced register) =>
            byName[register.Name].Where(twin => twin.Trace == register.Trace).Select(twin => twin.Net);
    }

    private static ulong Hashed(ulong trace, ulong lanes) => SeededRandom.At(trace ^ lanes, 0);

    private static IEnumerable<Signal> ConstantsWith(ulong trace) =>
        ConstantTraces.Where(constant => constant.Trace == trace).Select(constant => constant.Value);

    private static List<Traced> Traces(Netlist netlist, ulong[][] stimulus, NetId[] inputs)
    {
        if (netlist.Registers.IsEmpty)
        {
            return [];
        }

        var hashes = new ulong[netlist.Registers.Length];
        var simulator = new Simulator(netlist, new SimulatorOptions { Lanes = 64 });
        foreach (ulong[] cycle in stimulus)
        {
            foreach ((NetId input, ulong lanes) in inputs.Zip(cycle))
            {
                simulator.SetWord(input, 0, lanes);
            }

            foreach ((int index, Register register) in netlist.Registers.Index())
            {
                hashes[index] = Hashed(hashes[index], simulator.GetWord(new Signal(register.Output), 0));
            }

            simulator.Step();
        }

        return [.. netlist.Registers.Zip(hashes, (state, hash) => new Traced(netlist.NameOf(state.Output), state.Output, hash))];
    }

    private readonly record struct Traced(string Name, NetId Net, ulong Trace);
}
