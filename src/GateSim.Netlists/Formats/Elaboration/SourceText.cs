using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>
/// HDL as a row of tokens, in which some can be changed. That is all the parsing that a repair needs, and what it does not
/// touch stays as it is, on the same lines.
/// </summary>
internal sealed class SourceText
{
    private readonly string text;
    private readonly List<Range> spans = [];
    private readonly List<string> words = [];
    private readonly Dictionary<int, int> partners = [];
    private readonly Dictionary<int, string> edits = [];

    /// <param name="text">The source.</param>
    /// <param name="lexer">Matches each token, and each comment, which it tells by a group named <c>gap</c>.</param>
    /// <param name="brackets">The tokens that open something, each with the one that closes it.</param>
    /// <param name="ignoresCase">Whether to show tokens in lower case.</param>
    public SourceText(string text, Regex lexer, IReadOnlyDictionary<string, string> brackets, bool ignoresCase)
    {
        this.text = text;
        var open = new Stack<int>();
        for (Match match = lexer.Match(text); match.Success; match = match.NextMatch())
        {
            if (match.Groups["gap"].Success)
            {
                continue;
            }

            string word = ignoresCase ? match.Value.ToLowerInvariant() : match.Value;
            if (brackets.ContainsKey(word))
            {
                open.Push(Count);
            }
            else if (open.TryPeek(out int opener) && brackets[words[opener]] == word)
            {
                partners[open.Pop()] = Count;
            }

            spans.Add(match.Index..(match.Index + match.Length));
            words.Add(word);
        }
    }

    public int Count => words.Count;

    /// <summary>A token as the source has it. Beyond either end there are empty ones.</summary>
    public string this[int token] => (uint)token < Count ? words[token] : "";

    /// <summary>A text with some regions left out, but for the parts of them that a pattern matches, such as line ends.</summary>
    public static string Without(Regex region, string text, Regex kept) =>
        region.Replace(text, found => string.Concat(kept.Matches(found.Value).Select(part => part.Value)));

    /// <summary>The positions of the tokens that are one of some words.</summary>
    public IEnumerable<int> Find(params string[] wanted) => Find(0..Count, wanted);

    public IEnumerable<int> Find(Range within, params string[] wanted) =>
        Positions(within).Where(token => wanted.Contains(this[token]));

    /// <summary>The position after a token or, if it opens a bracket, after the one that closes it.</summary>
    public int After(int token) => partners.GetValueOrDefault(token, token) + 1;

    /// <summary>The first of some words from a position on, outside any bracket that opens there. Otherwise the end.</summary>
    public int Next(int token, params ReadOnlySpan<string> wanted)
    {
        while (token < Count && !wanted.Contains(words[token]))
        {
            token = After(token);
        }

        return Math.Min(token, Count);
    }

    /// <summary>The parts of a bracket's content that lie between separators.</summary>
    public IEnumerable<Range> ItemsIn(int bracket, params string[] separators)
    {
        int close = After(bracket) - 1;
        for (int start = bracket + 1; start < close; )
        {
            int end = Math.Min(close, Next(start, [.. separators, this[close]]));
            yield return start..end;
            start = end + 1;
        }
    }

    public IEnumerable<string> WordsOf(Range tokens) => Positions(tokens).Select(token => this[token]);

    public static IEnumerable<int> Positions(Range tokens) =>
        Enumerable.Range(tokens.Start.Value, Math.Max(0, tokens.End.Value - tokens.Start.Value));

    /// <summary>Some tokens as they are now, on one line.</summary>
    public string TextOf(Range tokens) => string.Join(' ', Positions(tokens).Where(token => token < Count).Select(Current)) + " ";

    public int LineOf(int token) => 1 + text.AsSpan(..spans[token].Start).Count('\n');

    public void Replace(int token, string replacement) => edits[token] = replacement;

    public void InsertBefore(int token, string insertion) => edits[token] = $" {insertion} {Current(token)}";

    public void InsertAfter(int token, string insertion) => edits[token] = $"{Current(token)} {insertion} ";

    /// <summary>Takes some tokens out, and puts a text in their place.</summary>
    public void Replace(Range tokens, string replacement)
    {
        foreach (int token in Positions(tokens))
        {
            edits[token] = token == tokens.Start.Value ? $" {replacement} " : "";
        }
    }

    /// <summary>The text with all changes.</summary>
    public override string ToString()
    {
        var result = new StringBuilder();
        Index copied = 0;
        foreach ((int token, string replacement) in edits.OrderBy(edit => edit.Key))
        {
            result.Append(text.AsSpan(copied..spans[token].Start)).Append(replacement);
            copied = spans[token].End;
        }

        return result.Append(text.AsSpan(copied..)).ToString();
    }

    /// <summary>The text with some changes, which are then undone.</summary>
    public string With(Action<SourceText> change)
    {
        change(this);
        string changed = ToString();
        edits.Clear();
        return changed;
    }

    private string Current(int token) => edits.GetValueOrDefault(token) ?? text[spans[token]];
}
