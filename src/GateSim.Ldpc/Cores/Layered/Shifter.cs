using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>One pipeline stage of a cyclic shifter, for some bits of the rotation.</summary>
/// <param name="Module">Its ports are <c>lanes</c>, <c>amount</c> and <c>rotated</c>.</param>
/// <param name="Bits">The bits of the rotation that it takes.</param>
/// <param name="Stride">For each unit of its amount, a lane gets the word of the lane so many above it.</param>
internal sealed record ShifterStage(Module Module, Range Bits, int Stride);

/// <summary>A logarithmic shifter over any number of lanes, which need not be a power of two.</summary>
internal sealed class Shifter
{
    /// <summary>A six-input LUT takes two bits of the rotation, and three levels are as slow as the core's adders.</summary>
    private const int BitsPerStage = 6;

    private readonly string name;

    /// <param name="name">That of its modules and instances.</param>
    /// <param name="lanes">How many words it rotates.</param>
    /// <param name="width">The bits of each.</param>
    /// <param name="direction">1 from the banks to the lanes, and -1 for the way back.</param>
    public Shifter(string name, int lanes, int width, int direction)
    {
        this.name = name;
        int bits = RotationBits(lanes);
        int count = StagesFor(lanes);
        Stages =
        [
            .. Enumerable
                .Range(0, bits == 0 ? 0 : count)
                .Select(stage => Build(stage, stage * bits / count, (stage + 1) * bits / count)),
        ];

        ShifterStage Build(int stage, int low, int high)
        {
            var m = new Module(
                count == 1 ? name : $"{name}{stage}",
                $"Rotates {lanes} words of {width} bits: word i becomes what word i {(direction > 0 ? '+' : '-')} "
                    + $"{(low == 0 ? "" : $"{1 << low} * ")}amount was, modulo {lanes}."
            );
            Expr words = m.Input("lanes", lanes * width);
            Net amount = m.Input("amount", high - low);
            for (int bit = low; bit < high; bit++)
            {
                int cut = (lanes + (direction << bit)) % lanes * width;
                words = m.Name($"by_{1 << bit}", Expr.If(amount[bit - low], Expr.Join(words[..cut], words[cut..]), words));
            }

            m.Output("rotated", words);
            return new(m, low..high, direction << low);
        }
    }

    /// <summary>A single lane has none.</summary>
    public ShifterStage[] Stages { get; }

    public static int RotationBits(int lanes) => lanes == 1 ? 0 : Expr.BitsFor(lanes - 1);

    /// <summary>The cycles that a shifter takes.</summary>
    public static int StagesFor(int lanes) => Math.Max(1, (RotationBits(lanes) + BitsPerStage - 1) / BitsPerStage);

    /// <summary>Rotates the words of some stage of a pipeline, with a register after each stage of its own.</summary>
    public Expr Apply(Module m, Expr words, DelayLine rotation, int stage)
    {
        foreach ((int index, ShifterStage part) in Stages.Index())
        {
            Submodule unit = m.Place(part.Module.Unit, part.Module)
                .Connect(("lanes", words), ("amount", rotation[stage + index][part.Bits]));
            words = m.Register($"{name}_out_{stage + index + 1}", unit["rotated"]);
        }

        return Stages is [] ? m.Register($"{name}_out_{stage + 1}", words) : words;
    }
}
