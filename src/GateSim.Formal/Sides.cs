namespace GateSim.Formal;

/// <summary>The two netlists of a proof, and what messages call them.</summary>
internal sealed record Sides(Netlist Reference, string ReferenceName, Netlist Tested, string TestedName)
{
    /// <summary>What their files leave open, and what was taken in its place.</summary>
    public IEnumerable<string> Assumptions
    {
        get
        {
            ImmutableArray<string> first = Reference.Provenance.Assumptions;
            ImmutableArray<string> second = Tested.Provenance.Assumptions;
            IEnumerable<string> all = first
                .Select(text => $"For {(second.Contains(text) ? "both" : ReferenceName)}: {text}")
                .Concat(second.Except(first).Select(text => $"For {TestedName}: {text}"));
            return IsSequential && (Falls(Reference), Falls(Tested)) is (null, true) or (true, null)
                ? all.Append(
                    "Only one netlist states its clock edge, which is the falling one. The other is taken to use it too."
                )
                : all;
        }
    }

    /// <summary>Whether they state different edges. Where a clock is no port, no run can show that.</summary>
    public bool HaveOppositeEdges =>
        IsSequential
        && Falls(Reference) == !Falls(Tested)
        && Falls(Tested) is not null
        && (Reference.Clock is null || Tested.Clock is null);

    private bool IsSequential => !Reference.Registers.IsEmpty && !Tested.Registers.IsEmpty;

    private static bool? Falls(Netlist netlist) =>
        netlist.Clock is null ? netlist.Provenance.UnnamedClockFalls : netlist.ClocksOnFallingEdge;
}
