using GateSim.Netlists.Simulation;

namespace GateSim.Formal;

/// <summary>
/// Pairs registers by behaviour alone (van Eijk, "Sequential equivalence checking based on structural similarities", 2000).
/// At first the registers of both netlists are all one class, each inverted if it starts at 1. A step from any state in
/// which each class agrees splits those that then disagree, until none does. Random states do most of the splitting here,
/// and a failed induction gives the state for the rest. It finds renamed, replicated, merged and inverted registers.
/// </summary>
internal sealed class RegisterClasses
{
    /// <summary>The words of lanes: one of biased states, and one of the cases that tell the design's nets apart.</summary>
    private const int Words = 2;

    /// <summary>So many steps without a split go through every bias of <see cref="Lanes.Biased"/> many times.</summary>
    private const int QuietSteps = 12 * Biases;
    private const int Biases = 16;

    private readonly Pairing pairing;
    private readonly ProofSession session;
    private readonly Func<string, ulong[]> casesOf;
    private readonly SeededRandom random;
    private readonly Simulator reference;
    private readonly Simulator tested;

    /// <summary>The constant, the reference's registers, its derived signals, and the registers under test.</summary>
    private readonly ClassMember[] members;

    /// <summary>For each member, the first of its class.</summary>
    private readonly int[] leaders;
    private readonly ulong[] values;
    private readonly ulong[]?[] cases;
    private int steps;

    public RegisterClasses(
        Pairing pairing,
        IReadOnlyDictionary<string, Signal> derived,
        Func<string, ulong[]> casesOf,
        ProofSession session
    )
    {
        this.casesOf = casesOf;
        this.pairing = pairing;
        this.session = session;
        random = new SeededRandom(session.Options.Seed);
        var options = new SimulatorOptions { Lanes = 64 * Words };
        reference = new Simulator(pairing.Reference, options);
        tested = new Simulator(pairing.Tested, options);
        members =
        [
            new(reference, Signal.False, "", IsStored: false),
            .. RegistersOf(reference),
            .. from signal in derived
            where pairing.Reference.IsLogic(signal.Value.Net)
            select new ClassMember(reference, signal.Value.InvertIf(reference.Get(signal.Value)), signal.Key, IsStored: false),
            .. RegistersOf(tested),
        ];
        leaders = new int[members.Length];
        values = new ulong[members.Length * Words];
        cases = new ulong[members.Length][];
        SplitAtRandom();

        static IEnumerable<ClassMember> RegistersOf(Simulator side) =>
            from register in side.Netlist.Registers
            select new ClassMember(
                side,
                new(register.Output, register.InitialValue),
                side.Netlist.NameOf(register.Output),
                IsStored: true
            );
    }

    /// <summary>False once an output has differed in a state in which each class agrees. No later split mends that.</summary>
    public bool MayImplyEqualOutputs { get; private set; } = true;

    public Hypothesis ToHypothesis()
    {
        var hypothesis = new Hypothesis([], []);
        IEnumerable<int> followers = Enumerable.Range(0, members.Length).Where(index => leaders[index] != index);
        foreach (int index in followers.Where(index => members[index].IsStored))
        {
            ClassMember member = members[index];
            ClassMember leader = members[leaders[index]];
            Signal held = leader.Signal.InvertIf(member.Signal.IsInverted);
            if (member.Side == reference)
            {
                hypothesis.Redundant[member.Signal.Net] = held;
            }
            else if (leader.Side == reference)
            {
                hypothesis.Registers.Add(new Pair(held.IsConstant ? member.Name : leader.Name, held, member.Signal.Plain));
            }
        }

        return hypothesis;
    }

    /// <summary>Splits by the state from which an induction failed, and returns whether that changed anything.</summary>
    public bool SplitBy(DifferingRun failure)
    {
        if (failure.AssumedState is not var (expected, actual))
        {
            return false;
        }

        Dictionary<(Simulator, NetId), bool> state = new([.. Stored(reference, expected), .. Stored(tested, actual)]);
        bool hasSplit = Step(
            (number, _) => StateOf(members[number]),
            (input, _) => TruthTable.Constant(failure.Inputs[0][input])
        );
        SplitAtRandom();
        return hasSplit;

        ulong StateOf(ClassMember member) =>
            TruthTable.Constant(state[(member.Side, member.Signal.Net)] != member.Signal.IsInverted);

        static IEnumerable<KeyValuePair<(Simulator, NetId), bool>> Stored(Simulator side, bool[] bits) =>
            side.Netlist.Registers.Zip(bits, (register, bit) => KeyValuePair.Create((side, register.Output), bit));
    }

    private void SplitAtRandom()
    {
        for (int quiet = 0; quiet < QuietSteps && !session.Stop.IsCancellationRequested; steps++)
        {
            // Inputs are mostly even, so that a reset or an enable does not hide what the bias of the state brings out.
            bool hasSplit = Step(
                (number, word) => word == 0 ? Lanes.Biased(random, steps) : CaseOf(number),
                (_, word) => word > 0 || steps / Biases % 2 == 0 ? random.Next() : Lanes.Biased(random, steps / (2 * Biases))
            );
            quiet = hasSplit ? 0 : quiet + 1;
        }

        ulong CaseOf(int number)
        {
            cases[number] ??= casesOf(members[number].Name);
            return cases[number]![steps % cases[number]!.Length];
        }
    }

    /// <summary>Gives each class its leader's value, takes one step, and splits.</summary>
    private bool Step(Func<int, int, ulong> stateOf, Func<int, int, ulong> inputOf)
    {
        Span<ulong> isValid = stackalloc ulong[Words];
        isValid.Fill(ulong.MaxValue);
        for (int index = 0; index < pairing.Inputs.Length * Words; index++)
        {
            (int input, int word) = Math.DivRem(index, Words);
            ulong lanes = inputOf(input, word);
            reference.SetWord(pairing.Inputs[input].Reference.Net, word, lanes);
            tested.SetWord(pairing.Inputs[input].Tested.Net, word, lanes);
        }

        for (int index = Words; index < values.Length; index++)
        {
            (int number, int word) = Math.DivRem(index, Words);
            ClassMember member = members[number];
            ulong led = values[(leaders[number] * Words) + word];
            if (member.IsStored)
            {
                values[index] = leaders[number] == number ? stateOf(number, word) : led;
                member.Side.SetWord(member.Signal.Net, word, TruthTable.InvertIf(values[index], member.Signal.IsInverted));
            }
            else
            {
                // A derived signal cannot be set, so the lanes in which it leaves its class do not count.
                values[index] = reference.GetWord(member.Signal, word);
                isValid[word] &= leaders[number] == number ? ulong.MaxValue : ~(values[index] ^ led);
            }
        }

        for (int index = 0; index < pairing.Outputs.Length * Words; index++)
        {
            Pair output = pairing.Outputs[index / Words];
            int word = index % Words;
            MayImplyEqualOutputs &=
                ((reference.GetWord(output.Reference, word) ^ tested.GetWord(output.Tested, word)) & isValid[word]) == 0;
        }

        reference.Step();
        tested.Step();
        return Split(isValid);
    }

    private bool Split(ReadOnlySpan<ulong> isValid)
    {
        Dictionary<(int Leader, ulong, ulong), int> parted = [];
        for (int number = 1; number < members.Length; number++)
        {
            Span<ulong> own = values.AsSpan(number * Words, Words);
            for (int word = 0; word < Words; word++)
            {
                own[word] = members[number].Side.GetWord(members[number].Signal, word) & isValid[word];
            }

            if (!own.SequenceEqual(values.AsSpan(leaders[number] * Words, Words)))
            {
                (int, ulong, ulong) key = (leaders[number], own[0], own[1]);
                leaders[number] = parted.TryAdd(key, number) ? number : parted[key];
            }
        }

        return parted.Count > 0;
    }

    /// <summary>A signal that is 0 at the start, and whether it is a register or its complement.</summary>
    private readonly record struct ClassMember(Simulator Side, Signal Signal, string Name, bool IsStored);
}
