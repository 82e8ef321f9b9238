using GateSim.Netlists.Formats.Elaboration.Verilog;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// Icarus has faults of its own, which would make a right netlist look wrong. These repairs avoid them, in other words than those
/// that Yosys is given.
/// </summary>
internal sealed class IcarusRepairs(SourceText source, Range module)
{
    private readonly Declarations declarations = new(source, module);

    public void Apply()
    {
        foreach (int name in SourceText.Positions(module).Reverse().Where(token => source[token + 1] == "["))
        {
            if (declarations.Of(name) is { } declared && declared.Token != name)
            {
                SpellOutIndices(name);
                DropSignOfRange(name, declared);
            }
        }
    }

    /// <summary>
    /// It works some indices of arrays out too wide, subtracts from others too narrowly, and lets one beyond the end of a row run
    /// on into the next.
    /// </summary>
    private void SpellOutIndices(int name)
    {
        (Range Index, IndexRange Dimension)[] indices = declarations.IndicesOf(name);
        foreach ((Range tokens, IndexRange dimension) in indices.Where(pair => declarations.CanVary(pair.Index)))
        {
            string index = source.TextOf(tokens);
            string integer =
                $"({IndexRepairs.IsNegative(index)} ? 32'sd0 + $signed({index}) : $signed(32'd0 + $unsigned({index})))";
            string isWithin = $"{integer} >= {dimension.Lowest} && {integer} <= {dimension.Highest}";
            source.Replace(tokens, indices is [_] ? integer : $"{isWithin} ? {integer} : 32'sbx");
        }
    }

    /// <summary>As an index or the count of a shift, Icarus 11 gives the whole range of a signed word that word's sign.</summary>
    private void DropSignOfRange(int name, Declaration declared)
    {
        if (
            declared is { Dimensions: [] }
            && declared.Keywords.Contains("signed")
            && source[name - 1] is "[" or "<<" or ">>" or "<<<" or ">>>"
        )
        {
            source.InsertBefore(name, "$unsigned(");
            source.InsertAfter(source.After(name + 1) - 1, ")");
        }
    }
}
