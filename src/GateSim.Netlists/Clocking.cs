using GateSim.Netlists.Cells;

namespace GateSim.Netlists;

/// <summary>
/// A netlist's clocks: its domains, the inputs that drive them, and whether a cycle is all that there is to its time.
/// </summary>
internal sealed class Clocking
{
    public Clocking(Netlist netlist)
    {
        Signal?[] edges =
        [
            .. netlist
                .Registers.Where(register => !register.IsLatch)
                .Select(netlist.ClockOf)
                .Concat(netlist.Cells.SelectMany(cell => cell.Pins(clocks: true)).Select(pin => (Signal?)pin))
                .Select(edge => edge is { } known ? netlist.DriverOf(known) : edge)
                .Distinct(),
        ];
        Edges = [.. edges.OfType<Signal>()];
        Own = netlist.DeclaredClock ?? (edges is [{ } only] && netlist.KindOf(only.Net) == NetKind.Input ? only : null);
        HasOneEdge = edges.All(edge => edge == Own) && !netlist.Registers.Any(register => register.IsLatch);
        Inputs = [.. InputsBehind(netlist, [.. Edges, .. Own is { } own ? [own] : Array.Empty<Signal>()])];
    }

    /// <summary>The edge that was declared, or else the one edge of an input that clocks everything.</summary>
    public Signal? Own { get; }

    /// <summary>Each signal whose rising edge clocks a flip-flop or a <see cref="Cell"/>.</summary>
    public ImmutableArray<Signal> Edges { get; }

    /// <summary>Whether all state changes at <see cref="Own"/>, but for asynchronous resets.</summary>
    public bool HasOneEdge { get; }

    public ImmutableArray<NetId> Inputs { get; }

    /// <summary>
    /// Of the inputs behind a gated or switched clock, some are enables. The clocks among them are those that also clock
    /// something directly, are named as one, or are alone.
    /// </summary>
    private static IEnumerable<NetId> InputsBehind(Netlist netlist, Signal[] edges)
    {
        HashSet<NetId> direct = [.. edges.Select(edge => edge.Net)];
        return edges
            .SelectMany(edge =>
            {
                NetId[] inputs = [.. netlist.ConeOf([edge]).Where(net => netlist.KindOf(net) == NetKind.Input)];
                return inputs.Where(net =>
                    direct.Contains(net) || IsNamedAsClock(netlist.NameOf(net)) || (inputs.Length == 1 && edges.Length == 1)
                );
            })
            .Distinct()
            .OrderBy(net => net.Index);
    }

    public static bool IsNamedAsClock(string name)
    {
        string[] words = name.ToLowerInvariant().Split('_', '[');
        return words.Any(IsClockWord)
            && !words.Any(word => word is "en" or "ena" or "enable" or "ce" or "sel" or "select" or "gate");
    }

    /// <summary>A number or a port's letter may follow, as in <c>clk2</c> and <c>clka</c>.</summary>
    private static bool IsClockWord(string word)
    {
        ReadOnlySpan<char> stem = word.AsSpan().TrimEnd("0123456789abi");
        return stem.EndsWith("clk") || stem.EndsWith("clock");
    }
}
