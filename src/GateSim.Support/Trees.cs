namespace GateSim.Support;

internal static class Trees
{
    /// <summary>Joins one or more terms by a balanced tree of two-input gates.</summary>
    public static T Balanced<T>(ReadOnlySpan<T> terms, Func<T, T, T> gate) =>
        terms is [var only]
            ? only
            : gate(Balanced(terms[..(terms.Length / 2)], gate), Balanced(terms[(terms.Length / 2)..], gate));
}
