namespace GateSim.Netlists;

/// <summary>Words of signals, least significant bit first.</summary>
internal static class Word
{
    public static Signal[] Of(long value, int width) =>
        [.. Enumerable.Range(0, width).Select(bit => Signal.Constant((value >> Math.Min(bit, 63) & 1) != 0))];

    public static Signal[] Not(ReadOnlySpan<Signal> word) => Array.ConvertAll(word.ToArray(), bit => !bit);

    /// <summary>The word cut or filled to a width, with its top bit if it has a sign and otherwise with 0.</summary>
    public static Signal[] Extend(ReadOnlySpan<Signal> word, int width, bool signed = false)
    {
        var extended = new Signal[width];
        extended.AsSpan().Fill(signed && !word.IsEmpty ? word[^1] : Signal.False);
        word[..Math.Min(width, word.Length)].CopyTo(extended);
        return extended;
    }

    /// <summary>A signed word without the top bits that only repeat its sign.</summary>
    public static Signal[] Shortest(ReadOnlySpan<Signal> word)
    {
        while (word is [.., var below, var sign] && below == sign)
        {
            word = word[..^1];
        }

        return word.ToArray();
    }

    public static bool IsConstant(ReadOnlySpan<Signal> word) => !word.ContainsAnyExcept(Signal.False, Signal.True);
}
