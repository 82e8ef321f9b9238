using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>
/// Pairs registers that hold the same values in a random run: the one of the same name if it does, else the first that is
/// still free. Registers that repeat each other are paired alike. All of it is only a guess, which the induction then has to prove.
/// </summary>
internal static class RegisterCorrespondence
{
    private const int Cycles = 64;

    public static void Guess(Pairing pairing, SeededRandom random)
    {
        ulong[][] inputs = [.. Enumerable.Range(0, Cycles).Select(_ => Array.ConvertAll(pairing.Inputs, _ => random.Next()))];
        List<Traced> expected = Traces(pairing.Reference, inputs, [.. pairing.Inputs.Select(input => input.Reference.Net)]);
        List<Traced> actual = Traces(pairing.Tested, inputs, [.. pairing.Inputs.Select(input => input.Tested.Net)]);
        ILookup<string, Traced> byName = expected.ToLookup(register => register.Name);
        ILookup<ulong, NetId> byTrace = expected.ToLookup(register => register.Trace, register => register.Net);
        HashSet<NetId> taken = [.. actual.SelectMany(Namesakes)];
        (pairing.RedundantInReference, Dictionary<NetId, Signal> redundant) = (Subject.RedundantRegisters(pairing.Reference), Subject.RedundantRegisters(pairing.Tested));
        foreach (IGrouping<Signal, Traced> alike in actual.GroupBy(register => redundant.GetValueOrDefault(register.Net, new Signal(register.Net))))
        {
            (string name, _, ulong trace) = alike.First();
            IEnumerable<NetId> candidates = alike.SelectMany(Namesakes).Concat(byTrace[trace].Where(twin => !taken.Contains(twin) && !pairing.RedundantInReference.ContainsKey(twin))).Concat(byTrace[trace]).Concat(byName[name].Select(twin => twin.Net));
            foreach (Signal twin in alike.Key.IsConstant ? [alike.Key] : candidates.Take(1).Select(net => new Signal(net)).ToArray())
            {
                taken.Add(twin.Net);
                pairing.Registers.AddRange(alike.Select(register => new Pair(register.Name, twin, new Signal(register.Net))));
            }
        }

        IEnumerable<NetId> Namesakes(Traced register) => byName[register.Name].Where(twin => twin.Trace == register.Trace).Select(twin => twin.Net);
    }

    private static List<Traced> Traces(Netlist netlist, ulong[][] stimulus, NetId[] inputs)
    {
        var hashes = new ulong[netlist.Registers.Length];
        Simulator? simulator = hashes.Length == 0 ? null : new Simulator(netlist, new SimulatorOptions { Lanes = 64 });
        for (int cycle = 0; simulator is not null && cycle < Cycles; cycle++, simulator.Step())
        {
            foreach ((NetId input, ulong lanes) in inputs.Zip(stimulus[cycle])) { simulator.SetWord(input, 0, lanes); }
            foreach ((int index, Register register) in netlist.Registers.Index()) { hashes[index] = new SeededRandom(hashes[index] ^ simulator.GetWord(new Signal(register.Output), 0)).Next(); }
        }
        return [.. netlist.Registers.Zip(hashes, (register, hash) => new Traced(netlist.NameOf(register.Output), register.Output, hash))];
    }

    private readonly record struct Traced(string Name, NetId Net, ulong Trace);
}
