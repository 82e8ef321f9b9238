using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Netlists.Rtl;
using static GateSim.Formal.Decoders.Cores.SymbolicSimulator;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>
/// Symbols for the bits of the numbers that layered min-sum computes from one frame. A unit's outputs are such bits only if its
/// inputs are exactly those from which the algorithm computes them; that the unit then computes them is what
/// <see cref="UnitLemmas"/> proves. A number belongs to a variable and to one of its updates, which are counted through all
/// iterations in the order of its checks.
/// </summary>
internal sealed class MinSumSymbols(LdpcCode code, LayeredCore core, ProgramStep?[] program) : ISymbols
{
    private const int BitShift = 1,
        KindShift = 7,
        SubjectShift = 11,
        CountShift = 32;

    private readonly NumberFormat numbers = core.Plan.Numbers;
    private readonly ArithmeticUnits units = core.Units;

    /// <summary>Each edge's position by the program. It is only a guess: a wrong one leaves outputs unknown.</summary>
    private readonly int[] positions = PositionsIn(program, code, core.Plan.Lanes);
    private readonly List<(long, long)> conjunctions = [];

    private enum Kind
    {
        Received = 1,
        Posterior,
        Message,
        Magnitude,
        Size,
        ReplySize,
        ReplySign,

        /// <summary>Of a check, after so many of its messages.</summary>
        Summary,
        Syndrome,

        /// <summary>The summary of no messages.</summary>
        Blank,

        /// <summary>Some checks are all satisfied.</summary>
        Conjunction,
    }

    /// <summary>A received value has the sign of the posterior that it becomes.</summary>
    public long Received(int variable, int bit) =>
        bit == numbers.ChannelBits - 1 ? Decision(variable, 0) : Symbol(Kind.Received, variable, 0, bit);

    /// <summary>A variable's decision after some iterations.</summary>
    public long Decision(int variable, int iterations) =>
        Symbol(Kind.Posterior, variable, iterations * code.ChecksOf(variable).Length, numbers.PosteriorBits - 1);

    /// <summary>Whether a symbol says that the decisions after some iterations satisfy every check.</summary>
    public bool IsConvergence(long symbol, int iterations)
    {
        HashSet<long> terms = [];
        Stack<long> pending = new([symbol]);
        while (pending.TryPop(out long term))
        {
            if (IsConjunction(term))
            {
                (long one, long other) = conjunctions[CountOf(term)];
                pending.Push(one);
                pending.Push(other);
            }
            else
            {
                terms.Add(term);
            }
        }

        return terms.SetEquals(
            Enumerable
                .Range(0, code.CheckCount)
                .Where(check => DegreeOf(check) > 0)
                .Select(check => Symbol(Kind.Syndrome, check, (iterations + 1) * DegreeOf(check)) ^ 1)
        );
    }

    public long And(long one, long other)
    {
        if (!SaysSatisfied(one) || !SaysSatisfied(other))
        {
            return Unknown;
        }

        conjunctions.Add((one, other));
        return Symbol(Kind.Conjunction, 0, conjunctions.Count - 1);

        bool SaysSatisfied(long symbol) =>
            IsConjunction(symbol)
            || (KindOf(symbol) == Kind.Syndrome && (symbol & 1) == 1 && CountOf(symbol) % DegreeOf(SubjectOf(symbol)) == 0);
    }

    public void Apply(Module unit, ReadOnlySpan<long> inputs, Span<long> outputs)
    {
        int variable = SubjectOf(inputs[0]);
        int update = CountOf(inputs[0]);
        if (unit == units.Finder)
        {
            Gather(inputs, outputs);
        }
        else if (unit == units.Reply)
        {
            Reply(inputs[..units.SummaryBits], NumberOf(inputs[units.SummaryBits..^1]), inputs[^1], outputs);
        }
        else if (unit == units.Adder)
        {
            Add(inputs[..numbers.PosteriorBits], inputs[numbers.PosteriorBits..^1], inputs[^1], outputs);
        }
        else if (
            unit == units.Widener
            && Is(inputs[..^1], Symbol(Kind.Received, variable, 0))
            && inputs[^1] == Decision(variable, 0)
        )
        {
            Fill(outputs, Symbol(Kind.Posterior, variable, 0));
        }
        else if (unit == units.Magnitude && IsMessage(inputs))
        {
            Fill(outputs, Symbol(units.Correction is null ? Kind.Size : Kind.Magnitude, variable, update));
        }
        else if (unit == units.Correction && Is(inputs, Symbol(Kind.Magnitude, variable, update)))
        {
            Fill(outputs, Symbol(Kind.Size, variable, update));
        }
    }

    private static int[] PositionsIn(ProgramStep?[] program, LdpcCode code, int lanes)
    {
        int[] positions = new int[code.EdgeCount];
        int position = 0;
        foreach (ProgramStep step in program.OfType<ProgramStep>())
        {
            foreach ((int lane, int variable) in step.Access.Variables(lanes).Index())
            {
                int check = step.FirstCheck + step.Access.Low + lane;
                positions[code.EdgesOfCheck(check).Start.Value + code.VariablesOf(check).BinarySearch(variable)] = position;
            }

            position = step.Ends ? 0 : position + 1;
        }

        return positions;
    }

    private static long Symbol(Kind kind, int subject, int count, int bit = 0) =>
        ((long)count << CountShift) | ((long)subject << SubjectShift) | ((long)kind << KindShift) | ((long)bit << BitShift);

    private static Kind KindOf(long symbol) => (Kind)((symbol >> KindShift) & ((1 << (SubjectShift - KindShift)) - 1));

    private static int SubjectOf(long symbol) => (int)((uint)symbol >> SubjectShift);

    private static int CountOf(long symbol) => (int)(symbol >> CountShift);

    private static bool IsConjunction(long symbol) => KindOf(symbol) == Kind.Conjunction && (symbol & 1) == 0;

    /// <summary>Whether some bits are those of one number, from its lowest on.</summary>
    private static bool Is(ReadOnlySpan<long> bits, long lowest)
    {
        for (int bit = 0; bit < bits.Length; bit++)
        {
            if (bits[bit] != lowest + (bit << BitShift))
            {
                return false;
            }
        }

        return true;
    }

    private static void Fill(Span<long> bits, long lowest)
    {
        for (int bit = 0; bit < bits.Length; bit++)
        {
            bits[bit] = lowest + (bit << BitShift);
        }
    }

    private int DegreeOf(int check) => code.VariablesOf(check).Length;

    /// <summary>In the first iteration there is no reply to take away, so the message is the posterior itself.</summary>
    private long Message(int variable, int update, int bit = 0) =>
        Symbol(update < code.ChecksOf(variable).Length ? Kind.Posterior : Kind.Message, variable, update, bit);

    private bool IsMessage(ReadOnlySpan<long> bits) =>
        KindOf(bits[0]) is Kind.Posterior or Kind.Message
        && code.ChecksOf(SubjectOf(bits[0])).Length > 0
        && Is(bits, Message(SubjectOf(bits[0]), CountOf(bits[0])));

    /// <summary>The iterations before an update of a variable, and the check and edge that make it.</summary>
    private (int Iterations, int Check, int Edge) Locate(int variable, int update)
    {
        (int iterations, int turn) = Math.DivRem(update, code.ChecksOf(variable).Length);
        return (iterations, code.ChecksOf(variable)[turn], code.EdgesOfVariable(variable)[turn]);
    }

    private void Add(ReadOnlySpan<long> value, ReadOnlySpan<long> size, long negative, Span<long> sum)
    {
        int variable = SubjectOf(value[0]);
        int update = CountOf(value[0]);
        int replied = CountOf(size[0]);
        bool isPosterior = Is(value, Symbol(Kind.Posterior, variable, update));
        bool isReply = Is(size, Symbol(Kind.ReplySize, variable, replied));
        long sign = Symbol(Kind.ReplySign, variable, replied);
        if (isPosterior && NumberOf(size) == 0)
        {
            value.CopyTo(sum);
        }
        else if (isPosterior && isReply && negative == (sign ^ 1) && replied == update - code.ChecksOf(variable).Length)
        {
            Fill(sum, Message(variable, update));
        }
        else if (isReply && IsMessage(value) && negative == sign && replied == update)
        {
            Fill(sum, Symbol(Kind.Posterior, variable, update + 1));
        }
    }

    private void Gather(ReadOnlySpan<long> inputs, Span<long> outputs)
    {
        ReadOnlySpan<long> summary = inputs.Slice(1, units.SummaryBits);
        ReadOnlySpan<long> size = inputs.Slice(2 + units.SummaryBits, numbers.SizeBits);
        long restart = inputs[0];
        long syndrome = inputs[1 + units.SummaryBits];
        long negative = inputs[^(2 + units.PositionBits)];
        long decision = inputs[^1];
        int had = SubjectOf(summary[0]);
        int count = CountOf(summary[0]);
        bool isBlank = restart == 1 || (restart == 0 && Is(summary, Symbol(Kind.Blank, 0, 0)) && syndrome == 0);
        bool isPartial =
            restart == 0 && Is(summary, Symbol(Kind.Summary, had, count)) && syndrome == Symbol(Kind.Syndrome, had, count);
        if (!(isBlank || isPartial) || NumberOf(inputs[^(1 + units.PositionBits)..^1]) is not { } position)
        {
            return;
        }

        if (NumberOf(size) == numbers.LargestSize && negative == 0 && decision == 0)
        {
            Fill(outputs[..^1], isBlank ? Symbol(Kind.Blank, 0, 0) : summary[0]);
            outputs[^1] = isBlank ? 0 : syndrome;
            return;
        }

        int variable = SubjectOf(size[0]);
        int update = CountOf(size[0]);
        if (!Is(size, Symbol(Kind.Size, variable, update)) || negative != Message(variable, update, numbers.PosteriorBits - 1))
        {
            return;
        }

        // A check's edges must come in the order of their positions, so none is taken twice and no two share a position.
        (int iterations, int check, int edge) = Locate(variable, update);
        int turn = 0;
        foreach (int other in positions.AsSpan(code.EdgesOfCheck(check)))
        {
            turn += other < position ? 1 : 0;
        }

        int gathered = (iterations * DegreeOf(check)) + turn;
        bool follows = turn == 0 ? isBlank : isPartial && (had, count) == (check, gathered);
        if (follows && position == positions[edge] && decision == Decision(variable, iterations))
        {
            Fill(outputs[..^1], Symbol(Kind.Summary, check, gathered + 1));
            outputs[^1] = Symbol(Kind.Syndrome, check, gathered + 1);
        }
    }

    private void Reply(ReadOnlySpan<long> summary, int? position, long ownSign, Span<long> outputs)
    {
        int variable = SubjectOf(ownSign);
        int update = CountOf(ownSign);
        if (
            KindOf(ownSign) is not (Kind.Posterior or Kind.Message)
            || code.ChecksOf(variable).IsEmpty
            || ownSign != Message(variable, update, numbers.PosteriorBits - 1)
        )
        {
            return;
        }

        (int iterations, int check, int edge) = Locate(variable, update);
        if (Is(summary, Symbol(Kind.Summary, check, (iterations + 1) * DegreeOf(check))) && position == positions[edge])
        {
            Fill(outputs[..^1], Symbol(Kind.ReplySize, variable, update));
            outputs[^1] = Symbol(Kind.ReplySign, variable, update);
        }
    }
}
