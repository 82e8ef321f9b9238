using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Ldpc.Codes;

/// <summary>
/// Fits a code to a frame, as 3GPP TS 38.212, 5.4.2.1 does for 5G: the bits that are neither punctured nor shortened form a
/// circular buffer, which is read for as long as the frame lasts. A short frame so loses the last parity bits, and a long one
/// repeats the first bits, which is also the rule of IEEE 802.11n.
/// </summary>
public sealed record RateMatching
{
    /// <summary>A frame goes round the buffer at most so often, which is far beyond any standard's need.</summary>
    private const int MostRounds = 64;

    /// <summary>Positions that are not sent, besides those that the code itself punctures.</summary>
    public ImmutableArray<int> Punctured { get; init; } = [];

    /// <summary>How many of the last information bits are known to be 0 and are not sent: the filler bits of 5G.</summary>
    public int Shortened { get; init; }

    /// <summary>E, the bits in a frame. Null sends the buffer once.</summary>
    public int? Transmitted { get; init; }

    /// <summary>For a code of 5G, the redundancy version from 0 to 3, which says where in the buffer the frame begins.</summary>
    public int RedundancyVersion { get; init; }

    /// <summary>
    /// The code as a receiver decodes it. It lacks the shortened columns, since a known 0 adds nothing to a check, and the last
    /// block rows whose own parity bits are not sent, since those checks can tell nothing.
    /// </summary>
    /// <exception cref="InputException">A value is out of range, or too few bits are left to carry the message.</exception>
    public LdpcCode Apply(LdpcCode code)
    {
        ImmutableArray<int> information = InformationSet.Of(code, new Encoder(code));
        Require.Between("shorten", Shortened, 0, Math.Max(0, information.Length - 1));
        Require.Between("redundancy-version", RedundancyVersion, 0, 3);
        foreach (int position in Punctured)
        {
            Require.Between("a punctured position", position, 0, code.Length - 1);
        }

        int[] unknown = [.. Enumerable.Range(0, code.Length).Except(information.TakeLast(Shortened))];
        int[] sends = SendsOf(code, [.. unknown.Except(code.Punctured).Except(Punctured)], information.Length - Shortened);
        int idle = IdleRows(code, sends);
        int[] kept = [.. unknown.Where(column => column < code.Length - idle)];
        return code.Submatrix(code.CheckCount - idle, kept)
            .WithSends(Array.ConvertAll(kept, column => sends[column]))
            .With(warnings: code.Warnings);
    }

    /// <summary>How many last rows, in whole blocks, each have to themselves one of the last columns that is not sent.</summary>
    private static int IdleRows(LdpcCode code, int[] sends)
    {
        int idle = Enumerable
            .Range(1, Math.Min(code.CheckCount, code.Length) - 1)
            .TakeWhile(back =>
                sends[^back] == 0 && code.ChecksOf(code.Length - back) is [int first, ..] && first == code.CheckCount - back
            )
            .Count();
        return idle - (idle % Circulants.LargestSize(code));
    }

    private int[] SendsOf(LdpcCode code, int[] buffer, int dimension)
    {
        int count = Transmitted ?? buffer.Length;
        if (Math.Min(count, buffer.Length) < Math.Max(1, dimension))
        {
            throw new InputException(
                $"{Math.Min(count, buffer.Length):N0} transmitted bits cannot carry a message of {dimension:N0} bits. "
                    + "Transmit more, or puncture fewer."
            );
        }

        Require.Between("transmitted", count, dimension, Math.Min(LdpcCode.MaxEdges, MostRounds * buffer.Length));
        const string Advice = $"Leave out {OptionName.RedundancyVersion}, or name a code such as nr-bg2-z52.";
        int start = (RedundancyVersion == 0 ? 0 : NewRadio.StartOf(code, RedundancyVersion))
            ?? throw new InputException($"only a built-in code of 5G has redundancy versions. {Advice}");
        int first = buffer.Count(column => column < start);
        var sends = new int[code.Length];
        for (int bit = 0; bit < count; bit++)
        {
            sends[buffer[(first + bit) % buffer.Length]]++;
        }

        return sends;
    }
}
