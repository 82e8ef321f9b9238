namespace GateSim.Netlists.Formats.Blif;

/// <summary>Splits BLIF into logical lines of words, joining continued lines. Words are slices of the text, not copies.</summary>
internal sealed class BlifLexer(string text)
{
    private readonly List<Range> words = [];
    private int position;
    private int nextLine = 1;

    /// <summary>The line on which the present logical line starts.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>Whether the present line is a structured comment, whose words are those after its prefix.</summary>
    public bool IsNote { get; private set; }

    public int Count => words.Count;

    /// <summary>False once the text has run out.</summary>
    public bool HasWords => words.Count > 0;

    public bool IsAtEnd => text.AsSpan(position).IsWhiteSpace();

    public ReadOnlySpan<char> this[int word] => text.AsSpan(words[word]);

    /// <summary>Moves to the next line that has words, and returns whether there is one.</summary>
    public bool Advance()
    {
        words.Clear();
        bool continues = false;
        while (position < text.Length && (continues || words.Count == 0))
        {
            int end = text.IndexOf('\n', position) is >= 0 and int feed ? feed : text.Length;
            if (!continues)
            {
                Line = nextLine;
                int prefix = BlifNotes.PrefixLength(text.AsSpan(position..end));
                IsNote = prefix > 0;
                position += prefix;
            }

            continues = SplitWords(text.IndexOf('#', position, end - position) is >= 0 and int comment ? comment : end);
            position = Math.Min(text.Length, end + 1);
            nextLine++;
            if (continues)
            {
                SkipEmptyLines();
            }
        }

        return HasWords;
    }

    /// <summary>Moves on to the line that begins with a command, or else to the end.</summary>
    public void SkipTo(string command)
    {
        while (HasWords && !this[0].SequenceEqual(command))
        {
            Advance();
        }
    }

    /// <summary>A continued line goes on after empty ones, unless what follows them is a command of its own.</summary>
    private void SkipEmptyLines()
    {
        ReadOnlySpan<char> rest = text.AsSpan(position).TrimStart();
        if (rest is not ['.', ..])
        {
            nextLine += text.AsSpan(position..^rest.Length).Count('\n');
            position = text.Length - rest.Length;
        }
    }

    /// <summary>Adds the words up to a position, and returns whether they end in a backslash, which is then dropped.</summary>
    private bool SplitWords(int end)
    {
        int before = words.Count;
        for (int at = position; at < end; at++)
        {
            int start = at;
            while (at < end && !char.IsWhiteSpace(text[at]))
            {
                at++;
            }

            if (at > start)
            {
                words.Add(start..at);
            }
        }

        if (words.Count == before || this[words.Count - 1][^1] != '\\')
        {
            return false;
        }

        words[^1] = words[^1].Start..(words[^1].End.Value - 1);
        if (this[words.Count - 1].IsEmpty)
        {
            words.RemoveAt(words.Count - 1);
        }

        return true;
    }
}
