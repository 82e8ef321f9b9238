namespace GateSim.Netlists.Simulation;

/// <summary>The inputs of a simulation, cycle by cycle.</summary>
public abstract class Stimulus
{
    private protected Stimulus(long cycles) => Cycles = cycles;

    /// <summary>The number of cycles.</summary>
    public long Cycles { get; }

    /// <summary>The inputs that the stimulus leaves at 0. A clock is never among them.</summary>
    public ImmutableArray<Port> UndrivenInputs { get; private protected init; } = [];

    /// <summary>What was taken for granted in reading it, in sentences.</summary>
    public ImmutableArray<string> Warnings { get; private protected init; } = [];

    /// <summary>The clocks whose levels it gives, in a design that has several, and whether each ever changes.</summary>
    internal ImmutableArray<(string Name, bool Changes)> DrivenClocks { get; private protected init; } = [];

    /// <summary>Uniform random bits on every input but the clocks. A lane's bits do not depend on the number of lanes.</summary>
    /// <exception cref="InputException">The number of cycles is below 1.</exception>
    public static Stimulus Random(Netlist netlist, long cycles, ulong seed)
    {
        Require.That(cycles >= 1, "the number of cycles", cycles, "at least 1");
        return new RandomStimulus([.. netlist.Inputs.Select(port => port.Signal.Net).Except(netlist.ClockInputs)], cycles, seed);
    }

    /// <summary>Reads a table with a row for each cycle and a column for each port or bus. Every lane gets the same.</summary>
    /// <exception cref="InputException">The file is missing or faulty, or a column matches no port.</exception>
    public static Stimulus ReadCsv(Netlist netlist, string path) => CsvStimulus.Read(netlist, path);

    /// <summary>Sets a simulator's inputs to those of a cycle, counted from 0.</summary>
    public abstract void Apply(Simulator simulator, long cycle);

    private sealed class RandomStimulus(NetId[] inputs, long cycles, ulong seed) : Stimulus(cycles)
    {
        public override void Apply(Simulator simulator, long cycle)
        {
            if (inputs.Length == 0)
            {
                return;
            }

            var streams = new SeededRandom(new SeededRandom(seed).Next() ^ new SeededRandom((ulong)cycle).Next() * 3);
            for (int word = 0; word < simulator.Words; word++)
            {
                var random = new SeededRandom(streams.Next());
                foreach (NetId input in inputs)
                {
                    simulator.SetWord(input, word, random.Next());
                }
            }
        }
    }
}
