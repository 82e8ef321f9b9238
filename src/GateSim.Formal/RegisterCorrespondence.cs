using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>
/// Pairs registers that hold the same values in a random run: the one of the same name if it does, else the first that is
/// still free. Registers that repeat each other are paired alike. All of it is only a guess, which the induction then has to prove.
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
        foreach (
            IGrouping<Signal, Traced> alike in actual.GroupBy(register =>
                inTested.GetValueOrDefault(register.Net, new Signal(register.Net))
            )
        )
        {
            (string name, _, ulong trace) = alike.First();
            IEnumerable<Signal> candidates = alike
                .SelectMany(Namesakes)
                .Concat(byTrace[trace].Where(twin => !taken.Contains(twin) && !inReference.ContainsKey(twin)))
                .Select(twin => new Signal(twin))
                .Concat(ConstantsWith(trace))
                .Concat(byTrace[trace].Concat(byName[name].Select(twin => twin.Net)).Select(twin => new Signal(twin)));
            foreach (Signal twin in alike.Key.IsConstant ? [alike.Key] : candidates.Take(1).ToArray())
            {
                taken.Add(twin.Net);
                guess.Registers.AddRange(
                    alike.Select(register => new Pair(
                        register.Name,
                        Namesakes(register).Select(own => new Signal(own)).FirstOrDefault(twin),
                        new Signal(register.Net)
                    ))
                );
            }
        }

        // A register that matters, has no partner and never moved is most likely constant, as a block RAM's spare words are.
        HashSet<NetId> repeated = [.. inReference.Values.Select(first => first.Net)];
        bool[] matters = pairing.Reference.FindLiveNets();
        foreach (
            (_, NetId net, ulong trace) in expected.Where(register =>
                matters[register.Net.Index] && !taken.Contains(register.Net) && !repeated.Contains(register.Net)
            )
        )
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
        var hashes = new ulong[netlist.Registers.Length];
        Simulator? simulator = hashes.Length == 0 ? null : new Simulator(netlist, new SimulatorOptions { Lanes = 64 });
        for (int cycle = 0; simulator is not null && cycle < Cycles; cycle++, simulator.Step())
        {
            foreach ((NetId input, ulong lanes) in inputs.Zip(stimulus[cycle]))
            {
                simulator.SetWord(input, 0, lanes);
            }

            foreach ((int index, Register register) in netlist.Registers.Index())
            {
                hashes[index] = Hashed(hashes[index], simulator.GetWord(new Signal(register.Output), 0));
            }
        }

        return
        [
            .. netlist.Registers.Zip(hashes, (register, hash) =>
                new Traced(netlist.NameOf(register.Output), register.Output, hash)
            ),
        ];
    }

    private readonly record struct Traced(string Name, NetId Net, ulong Trace);
}
