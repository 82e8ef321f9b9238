namespace GateSim.Netlists.Rewriting;

/// <summary>Carries substitutions out. What they leave unread stays, for the next rewriting to drop.</summary>
internal sealed class Substituter : Rewriter
{
    private readonly Dictionary<NetId, (Instance Instance, int Output)> replaced = [];
    private readonly List<(Instance Instance, Origin Origin)> instances = [];

    public Substituter(Netlist source, IEnumerable<Substitution> substitutions, bool keepsUnused = false)
        : base(source, keepsUnused)
    {
        foreach (Substitution substitution in substitutions)
        {
            var instance = Instance.Of(Builder, substitution.Body, input => ImageOf(substitution.Inputs[input]));
            instances.Add((instance, substitution.Origin));
            foreach ((int output, NetId? net) in substitution.Outputs.Index().Where(output => output.Item is not null))
            {
                replaced.Add(net!.Value, (instance, output));
            }
        }
    }

    protected override Signal? Replace(NetId net) =>
        replaced.TryGetValue(net, out (Instance Instance, int Output) by) ? by.Instance.OutputAt(by.Output) : null;

    protected override void Finish()
    {
        foreach ((Instance instance, Origin origin) in instances)
        {
            Builder.Origin = origin;
            instance.Finish();
        }
    }
}
