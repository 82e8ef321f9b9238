using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>How a core's frames are cut into beats, and what is sent beside them.</summary>
/// <param name="Lanes">The positions of a frame that one beat holds.</param>
/// <param name="ValueBits">The bits that are received for each position.</param>
/// <param name="Lengths">The length of each code.</param>
/// <param name="MaxIterations">The most iterations that a result can report.</param>
internal sealed record StreamFormat(int Lanes, int ValueBits, int[] Lengths, int MaxIterations)
{
    /// <summary>The bits of a code's number. A core of one code has none.</summary>
    public int CodeBits => Lengths.Length > 1 ? Expr.BitsFor(Lengths.Length - 1) : 0;

    public int IterationBits => Expr.BitsFor(MaxIterations);

    /// <summary>The bits of a result's status: its iterations, two flags and its code.</summary>
    public int StatusBits => IterationBits + 2 + CodeBits;

    public int MostBeats => Enumerable.Range(0, Lengths.Length).Max(BeatsOf);

    /// <summary>The bits of a beat's number within its frame.</summary>
    public int BeatBits => Expr.BitsFor(MostBeats - 1);

    public int InputBits => InBytes(Lanes * ValueBits);

    public int OutputBits => InBytes(Lanes);

    public int BeatsOf(int code) => ((Lengths[code] - 1) / Lanes) + 1;

    /// <summary>A module's input for the number of the frame's code, or 0 if there is only one.</summary>
    public Expr CodeIn(Module m) => CodeBits > 0 ? m.Input("code", CodeBits, "The number of the frame's code.") : Expr.False;

    /// <summary>A wire for a number that each code has its own value of.</summary>
    public Expr OfCode(Module m, string name, Expr code, int width, Func<int, int> value) =>
        m.Let(name, Expr.Select(code, Enumerable.Range(0, Lengths.Length).Select(number => Expr.Of(value(number), width))));

    /// <summary>A wire that says whether a beat is its frame's last.</summary>
    public Net IsLast(Module m, Expr beat, Expr code) =>
        m.Name("is_last", beat.Is(OfCode(m, "last_beat", code, BeatBits, number => BeatsOf(number) - 1)));

    /// <summary>The status that goes with each beat of a result.</summary>
    public Expr Status(Expr iterations, Expr converged, Expr isMisframed, Expr code) =>
        Expr.Join([.. CodeBits > 0 ? [code] : Array.Empty<Expr>(), isMisframed, converged, iterations]);

    /// <summary>AXI4-Stream moves whole bytes.</summary>
    private static int InBytes(int bits) => (bits + 7) / 8 * 8;
}
