namespace GateSim.Netlists.Rtl;

/// <summary>A word that moves down a pipeline, with a register for each stage up to the last that asks for it.</summary>
/// <param name="module">Where the registers go.</param>
/// <param name="name">What the registers' names begin with, before their stage.</param>
/// <param name="value">The word.</param>
/// <param name="stage">The stage that it is in.</param>
/// <param name="reset">What clears the registers.</param>
internal sealed class DelayLine(Module module, string name, Expr value, int stage = 0, Expr? reset = null)
{
    private readonly List<Expr> taps = [value];

    public Expr this[int later]
    {
        get
        {
            if (value is Constant && reset is null)
            {
                return value;
            }

            while (taps.Count <= later - stage)
            {
                taps.Add(module.Register($"{name}_{stage + taps.Count}", taps[^1], reset: reset));
            }

            return taps[later - stage];
        }
    }
}
