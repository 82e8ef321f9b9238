using System.Numerics;

namespace GateSim.Netlists.Rtl;

/// <summary>
/// A memory with one write port, or none, and one registered read port, in the form that synthesis tools infer. Its ports are
/// <c>write_enable</c>, <c>write_address</c>, <c>write_data</c>, <c>address</c> and <c>data</c>.
/// </summary>
internal sealed record Ram(int Words, int Width)
{
    /// <summary>A LUT holds so many words, so a memory that is no deeper needs no multiplexer beside its LUTs.</summary>
    private const int LutWords = 64;

    /// <summary>A memory that fills less than a sixteenth of an 18 Kb block is not worth one.</summary>
    private const int FewestBlockBits = 18 * 1024 / 16;

    /// <summary>
    /// A deeper memory is written as banks of 2,048 words, and a last one of a lower power of two. Tools differ in how they
    /// tile any other depth, and agree on these.
    /// </summary>
    private const int BankAddressBits = 11;

    /// <summary>No bank is shallower than four words.</summary>
    private const int FewestAddressBits = 2;

    /// <summary>Whether it asks for block RAM. Any other is left to the tool, as some parts have no other kind.</summary>
    public bool IsBlock => Words > LutWords && (long)Words * Width > FewestBlockBits;

    /// <summary>The cycles from an address to its word. A deep memory is slow, and takes a block RAM's second register.</summary>
    public int Latency
    {
        get => Math.Max(field, Words > LutWords ? 2 : 1);
        init;
    }

    public int AddressBits => Expr.BitsFor(Words - 1);

    /// <param name="unit">The module's kind.</param>
    /// <param name="purpose">What it holds.</param>
    /// <param name="contents">For a ROM, its words.</param>
    public Module Build(string unit, string purpose, BigInteger[]? contents = null)
    {
        var m = new Module(
            unit,
            $"{purpose} A word comes {(Latency == 1 ? "one cycle" : $"{Latency} cycles")} after its address."
        );
        (Net Enable, Net Address, Net Data)? write = contents is null
            ? (m.Input("write_enable"), m.Input("write_address", AddressBits), m.Input("write_data", Width))
            : null;
        Net address = m.Input("address", AddressBits);
        int banks = ((Words - 1) >> BankAddressBits) + 1;
        Expr[] words = [.. Enumerable.Range(0, banks).Select(Bank)];
        Expr word = banks == 1 ? words[0] : m.Name("chosen", Expr.Select(m.Register("bank", address[BankAddressBits..]), words));
        m.Output("data", new DelayLine(m, "word", word, stage: 1)[Latency]);
        return m;

        Expr Bank(int bank)
        {
            int first = bank << BankAddressBits;
            string suffix = banks == 1 ? "" : $"{bank}";
            Ram part = this with { Words = Math.Min(Words - first, 1 << BankAddressBits) };
            BigInteger[]? held = contents?[first..(first + part.Words)];
            int[] columns = [.. UsedColumns(held)];
            BigInteger[]? rows = held?.Select(row => Gather(row, columns)).ToArray();
            int addressBits = Math.Max(FewestAddressBits, part.AddressBits);
            Store store = m.Memory(new($"words{suffix}", addressBits, columns.Length, part.IsBlock, rows));
            if (write is var (enable, at, data))
            {
                m.Write(store, banks == 1 ? enable : enable & at[BankAddressBits..].Is(bank), at, data);
            }

            Net read = m.Register($"word{suffix}", store[address]);
            IEnumerable<int> places = Enumerable.Range(0, Width).Select(bit => Array.IndexOf(columns, bit));
            return Expr.Bus(places.Select(place => place < 0 ? Expr.False : read[place]));
        }
    }

    private static BigInteger Gather(BigInteger row, int[] columns) =>
        columns.Reverse().Aggregate(BigInteger.Zero, (high, bit) => (high << 1) | (row >> bit & 1));

    /// <summary>Some tools drop a column of a ROM that is all 0 and some do not, so a bank leaves it out.</summary>
    private IEnumerable<int> UsedColumns(BigInteger[]? rows)
    {
        BigInteger used = rows?.Aggregate(BigInteger.One, (bits, row) => bits | row) ?? BigInteger.MinusOne;
        return Enumerable.Range(0, Width).Where(bit => !(used >> bit).IsEven);
    }
}
