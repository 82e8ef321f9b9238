using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>What a check keeps of its messages, from which each reply follows.</summary>
/// <param name="Least">The least size.</param>
/// <param name="Second">The least of the others.</param>
/// <param name="Index">The position of the least.</param>
/// <param name="Parity">Whether an odd number are negative.</param>
internal sealed record Summary(Expr Least, Expr Second, Expr Index, Expr Parity)
{
    public Expr Word => Expr.Join(Parity, Index, Second, Least);

    /// <summary>Names the fields of a word.</summary>
    public static Summary In(Module m, Expr word, int sizeBits) =>
        new(
            m.Name("least", word[..sizeBits]),
            m.Name("second", word[sizeBits..(2 * sizeBits)]),
            m.Name("index", word[(2 * sizeBits)..^1]),
            m.Name("parity", word.Sign)
        );
}

/// <summary>All of the layered core's arithmetic. No module has a clock, so each can be proved for all inputs.</summary>
internal sealed class ArithmeticUnits
{
    private readonly NumberFormat numbers;

    public ArithmeticUnits(NumberFormat numbers, int positionBits)
    {
        this.numbers = numbers;
        PositionBits = positionBits;
        Widener = BuildWidener();
        Adder = BuildAdder();
        Magnitude = BuildMagnitude();
        Correction = numbers.IsCorrected ? BuildCorrection() : null;
        Finder = BuildFinder();
        Reply = BuildReply();
    }

    public int PositionBits { get; }

    public int SummaryBits => (2 * numbers.SizeBits) + PositionBits + 1;

    public Module Widener { get; }

    public Module Adder { get; }

    public Module Magnitude { get; }

    /// <summary>Null for plain min-sum.</summary>
    public Module? Correction { get; }

    public Module Finder { get; }

    public Module Reply { get; }

    public IEnumerable<Module> All => new[] { Widener, Adder, Magnitude, Correction, Finder, Reply }.OfType<Module>();

    /// <summary>Two's complement has one more number below zero than above. This turns it into its neighbour.</summary>
    private static Expr Symmetric(Expr word) => Expr.Join(word[1..], word[0] | word.Is(1L << (word.Width - 1)));

    private Module BuildWidener()
    {
        var m = new Module(
            "widener",
            "Turns a received ratio into a posterior. "
                + (
                    numbers.IsChannelClipped
                        ? $"It saturates at {numbers.LargestReceived} on either side, so that a check can overturn it."
                        : "The most negative one is raised by a step, so that both signs have one range."
                )
        );
        Net received = m.Input("received", numbers.ChannelBits);
        Net symmetric = m.Name("symmetric", numbers.IsChannelClipped ? Clipped(m, received) : Symmetric(received));
        m.Output("posterior", symmetric.SignExtended(numbers.PosteriorBits));
        return m;
    }

    /// <summary>
    /// Read without its sign, a word of two's complement is too large from above the limit up to below the limit's negative.
    /// </summary>
    private Expr Clipped(Module m, Expr word)
    {
        int largest = numbers.LargestReceived;
        int least = (1 << word.Width) - largest;
        Net isBeyond = m.Name("is_beyond", word.IsAtLeast(largest + 1) & ~word.IsAtLeast(least));
        Net limit = m.Name("limit", Expr.If(word.Sign, Expr.Of(least, word.Width), Expr.Of(largest, word.Width)));
        return Expr.If(isBeyond, limit, word);
    }

    private Module BuildAdder()
    {
        int bits = numbers.PosteriorBits;
        var m = new Module(
            "adder",
            $"Adds a reply to a value in two's complement, and saturates at {numbers.Rule.LargestPosterior} on either side."
        );
        Net value = m.Input("value", bits);
        Net size = m.Input("size", numbers.SizeBits);
        Net negative = m.Input("negative");
        Net exact = m.Name(
            "exact",
            value.SignExtended(bits + 1) + (size.Resized(bits + 1) ^ negative.Repeated(bits + 1)) + negative.Resized(bits + 1)
        );
        Net overflows = m.Name("overflows", exact.Sign ^ exact[bits - 1]);
        Net clipped = m.Name(
            "clipped",
            Expr.If(overflows, Expr.Join(exact.Sign, (~exact.Sign).Repeated(bits - 1)), exact[..bits])
        );
        m.Output("sum", Symmetric(clipped));
        return m;
    }

    private Module BuildMagnitude()
    {
        int bits = numbers.PosteriorBits;
        int kept = numbers.MagnitudeBits;
        var m = new Module("magnitude", $"The magnitude of a message, saturated at {numbers.Rule.LargestMessage}.");
        Net message = m.Input("message", bits);
        m.Remark("Negation inverts each bit above the lowest 1.");
        Expr BitOf(int bit) => bit == 0 ? message[0] : message[bit] ^ (message.Sign & message[..bit].Any());
        Net exact = m.Name("exact", Expr.Bus(Enumerable.Range(0, bits - 1).Select(BitOf)));
        m.Output("magnitude", kept == bits - 1 ? exact : exact[..kept] | exact[kept..].Any().Repeated(kept));
        return m;
    }

    private Module BuildCorrection()
    {
        SoftArithmetic rule = numbers.Rule;
        int bits = numbers.MagnitudeBits;
        var m = new Module(
            "correction",
            rule.Offset > 0
                ? $"Takes {rule.Offset} from a magnitude, down to 0."
                : $"Multiplies a magnitude by {rule.ScaleSteps}/{SoftArithmetic.ScaleUnit}, to the nearest step. "
                    + "A half rounds down."
        );
        Net magnitude = m.Input("magnitude", bits);
        m.Output("size", bits <= NumberFormat.TableBits ? Listed() : Computed());
        return m;

        Expr Listed() =>
            Expr.Select(
                magnitude,
                Enumerable.Range(0, 1 << bits).Select(value => Expr.Of((int)rule.Correct(value), numbers.SizeBits))
            );

        Expr Computed() => rule.Offset > 0 ? Lessened() : Scaled();

        Expr Lessened() =>
            Expr.If(
                magnitude.IsAtLeast((int)rule.Offset),
                m.Name("difference", magnitude + -(int)rule.Offset)[..numbers.SizeBits],
                Expr.Of(0, numbers.SizeBits)
            );

        // The scale's trailing zeros shorten the product, and what they drop of the rounding cannot carry.
        Expr Scaled()
        {
            int spare = int.TrailingZeroCount(rule.ScaleSteps | (SoftArithmetic.ScaleUnit / 2));
            int factor = rule.ScaleSteps >> spare;
            int point = SoftArithmetic.ScaleBits - spare;
            Expr product = Enumerable
                .Range(0, point)
                .Where(bit => (factor >> bit & 1) != 0)
                .Select(bit =>
                    bit == 0 ? magnitude.Resized(bits + point) : Expr.Join(magnitude.Resized(bits + point - bit), Expr.Of(0, bit))
                )
                .Aggregate(Expr.Of(0, bits + point), (sum, term) => sum + term);
            return m.Name("product", product + (SoftArithmetic.ScaleRounding >> spare))[point..(point + numbers.SizeBits)];
        }
    }

    private Module BuildFinder()
    {
        var m = new Module(
            "finder",
            "Adds a message to a check's summary: the least two sizes, the position of the least, and the parity of the signs. "
                + "It also adds a variable's decision to the check's syndrome."
        );
        Net restart = m.Input("restart", meaning: "The message is the check's first.");
        Net word = m.Input("summary", SummaryBits);
        Net syndrome = m.Input("syndrome");
        Net size = m.Input("size", numbers.SizeBits);
        Net negative = m.Input("negative");
        Net position = m.Input("position", PositionBits);
        Net decision = m.Input("decision");
        var old = Summary.In(m, word, numbers.SizeBits);
        Net isLeast = m.Name("is_least", restart | size.IsBelow(old.Least));
        Expr second = Expr.If(isLeast, old.Least, Expr.If(size.IsBelow(old.Second), size, old.Second));
        var next = new Summary(
            m.Name("new_least", Expr.If(isLeast, size, old.Least)),
            m.Name("new_second", Expr.If(restart, Expr.Of(numbers.LargestSize, size.Width), second)),
            m.Name("new_index", Expr.If(isLeast, position, old.Index)),
            m.Name("new_parity", (old.Parity & ~restart) ^ negative)
        );
        m.Output("new_summary", next.Word);
        m.Output("new_syndrome", (syndrome & ~restart) ^ decision);
        return m;
    }

    private Module BuildReply()
    {
        var m = new Module(
            "reply",
            "A check's reply on one edge: the least size of its other messages, and the product of their signs."
        );
        Net word = m.Input("summary", SummaryBits);
        Net position = m.Input("position", PositionBits, "The edge's.");
        Net own = m.Input("own_sign", meaning: "The sign of the edge's own message.");
        var summary = Summary.In(m, word, numbers.SizeBits);
        m.Output("size", Expr.If(summary.Index.Is(position), summary.Second, summary.Least));
        m.Output("negative", summary.Parity ^ own);
        return m;
    }
}
