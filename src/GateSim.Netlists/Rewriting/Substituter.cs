namespace GateSim.Netlists.Rewriting;

/// <summary>Carries substitutions out. What they leave unread stays, for the next rewriting to drop.</summary>
internal sealed class Substituter : Rewriter
{
    private readonly Dictionary<NetId, (NetlistCopy Copy, int Output)> replaced = [];
    private readonly List<(NetlistCopy Copy, Origin Origin)> copies = [];

    public Substituter(Netlist source, IEnumerable<Substitution> substitutions, bool keepsUnused = false)
        : base(source, keepsUnused)
    {
        foreach (Substitution substitution in substitutions)
        {
            var copy = NetlistCopy.Of(Builder, substitution.Body, input => ImageOf(substitution.Inputs[input]));
            copy.KeepsOrigins = substitution.HasOwnOrigins;
            copies.Add((copy, substitution.Origin));
            foreach ((int output, NetId? net) in substitution.Outputs.Index().Where(output => output.Item is not null))
            {
                replaced.Add(net!.Value, (copy, output));
            }
        }
    }

    protected override Signal? Replace(NetId net) =>
        replaced.TryGetValue(net, out (NetlistCopy Copy, int Output) by) ? by.Copy.OutputAt(by.Output) : null;

    protected override void Finish()
    {
        foreach ((NetlistCopy copy, Origin origin) in copies)
        {
            Builder.Origin = origin;
            copy.Finish();
        }
    }
}
