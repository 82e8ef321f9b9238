using GateSim.Ldpc.Codes.Construction;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>One check node unit as a design of its own, with the ports <c>in[dc]</c> and <c>out[dc]</c>.</summary>
public static class LoneCheckNode
{
    /// <summary>The most inputs, which is four times the largest row weight that a generated code may have.</summary>
    public const int MaxDegree = 1024;

    internal const string Prefix = "cnu:";

    /// <summary>The degree in an expression such as <c>cnu:dc=28</c>, or null if the text names something else.</summary>
    /// <exception cref="InputException">The expression is faulty.</exception>
    public static int? DegreeIn(string design) =>
        design.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && !Path.Exists(design)
            ? new Settings(design, ["dc"]).Required("dc", 2, MaxDegree)
            : null;

    /// <summary>Builds the node, split as <see cref="DecoderOptions.Ways"/> splits those of a decoder.</summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public static Netlist Build(int degree, int ways = 0)
    {
        Require.Between("dc", degree, 2, MaxDegree);
        Require.Between("ways", ways, 0, int.MaxValue);
        var m = new Module("", "A check node unit.");
        m.Output("out", CheckUnit.ParityOfOthers(m, m.Input("in", degree), ParityTree.InWays(ways, degree)));
        return Flattener.Flatten(m, "cnu");
    }
}
