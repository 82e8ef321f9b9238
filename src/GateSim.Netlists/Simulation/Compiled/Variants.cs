using System.Numerics;
using System.Runtime.InteropServices;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>
/// The programs for a clock edge. Most of a design's logic is idle in any one state of its controllers, so a long run finds the
/// few small registers that steer the most, and compiles what is left of the cycle for each of their common values.
/// </summary>
internal sealed class Variants(WordModel model, int sampleSpacing, Func<Terms, Assignment[], WordProgram> compile)
{
    /// <summary>The states that the choice rests on. They span about as much time as it takes to choose.</summary>
    private const int Samples = 512;

    /// <summary>A wider register is data.</summary>
    private const int WidestControl = 12;

    /// <summary>Only the most read registers are tried.</summary>
    private const int MostCandidates = 64;

    /// <summary>The values that the samples may show. With more, the variants outgrow the instruction cache.</summary>
    private const int MostSampledValues = 64;

    /// <summary>A register has to leave less than this share of the work to be worth its place in the key.</summary>
    private const double WorthwhileShare = 0.97;

    /// <summary>The share for a register that makes no more variants, and so has to save less.</summary>
    private const double WorthwhileAlone = 0.99;

    /// <summary>A value gets its variant after so many spacings of its own, which take about as long as compiling does.</summary>
    private const int SpacingsBeforeCompiling = 20;

    /// <summary>The values that are remembered. One that finds its place taken runs the general program.</summary>
    private const int PlaceBits = 10;

    private readonly Residual whole = new(model.Terms, [.. model.Advancing]);
    private readonly List<ulong[]> samples = [];
    private readonly List<Term> controls = [];
    private (ulong Key, int Cycles, WordProgram? Program)[] places = [];
    private WordProgram? general;
    private WordProgram? computeKey;
    private int keySlot;
    private int sinceSample;

    public int Count => places.Count(place => place.Program is not null);

    /// <summary>The program for the edge that follows a state.</summary>
    public WordProgram For(ulong[] slots)
    {
        if (computeKey is null)
        {
            sinceSample += samples.Count < Samples ? 1 : 0;
            if (sinceSample == sampleSpacing)
            {
                Sample(slots);
            }

            return general ??= compile(whole.Terms, whole.Assignments);
        }

        computeKey(ref MemoryMarshal.GetArrayDataReference(slots));
        ulong key = slots[keySlot];
        ref (ulong Key, int Cycles, WordProgram? Program) place = ref places[(key * 0x9E3779B97F4A7C15) >> (64 - PlaceBits)];
        if (place.Program is not null)
        {
            return place.Key == key ? place.Program : general!;
        }

        // Values that share a place wear each other's count down, so the commonest wins it.
        place.Key = place.Cycles == 0 ? key : place.Key;
        place.Cycles += place.Key == key ? 1 : -1;
        if (place.Cycles == SpacingsBeforeCompiling * sampleSpacing)
        {
            Residual left = whole.Given(controls, slots);
            place.Program = compile(left.Terms, left.Assignments);
        }

        return general!;
    }

    private static int WidthOf(Term held) =>
        held.IsFlag ? 1 : BitOperations.Log2(held.MayBeSet) + 1 - BitOperations.TrailingZeroCount(held.MayBeSet);

    private static int WorkOf(IEnumerable<Case> cases) => cases.Sum(one => one.States.Length * one.Left.Size);

    private static Case[] Split(Case[] cases, Term control) =>
        [
            .. from one in cases
            from alike in one.States.GroupBy(state => state[control.Value])
            select new Case([.. alike], one.Left.Given([control], alike.First())),
        ];

    private static int ValuesIn(Case[] cases, Term control) =>
        cases.Sum(one => one.States.DistinctBy(state => state[control.Value]).Count());

    private void Sample(ulong[] slots)
    {
        samples.Add(slots[..model.Held.Count]);
        sinceSample = 0;
        if (samples.Count == Samples && ChooseControls() is [_, ..] chosen)
        {
            controls.AddRange(chosen);
            Terms terms = model.Terms;
            Term key = model.Terms.Zero;
            int width = 0;
            foreach (Term control in controls)
            {
                int distance = width - BitOperations.TrailingZeroCount(control.MayBeSet);
                key = terms.Or(key, control.IsFlag ? terms.Mask(control, 1UL << width) : terms.Shift(control, distance));
                width += WidthOf(control);
            }

            places = new (ulong, int, WordProgram?)[1 << PlaceBits];
            keySlot = model.NewSlots(1);
            computeKey = compile(terms, [new Assignment(keySlot, key)]);
        }
    }

    /// <summary>Tries the candidates in the order of what each saves alone, and keeps those that still save something.</summary>
    private List<Term> ChooseControls()
    {
        Dictionary<Term, int> uses = Term.Reach(whole.Assignments.Select(assignment => assignment.Term)).Uses;
        Case[] all = [new Case([.. samples], whole)];
        Case[] cases = all;
        List<Term> chosen = [];
        IEnumerable<Term> candidates = model
            .Held.Where(held => WidthOf(held) <= WidestControl && ValuesIn(all, held) <= MostSampledValues / 2)
            .OrderByDescending(uses.GetValueOrDefault)
            .Take(MostCandidates);
        foreach (Term control in candidates.OrderBy(held => WorkOf(Split(all, held))))
        {
            if (chosen.Sum(WidthOf) + WidthOf(control) > 64 || ValuesIn(cases, control) > MostSampledValues)
            {
                continue;
            }

            Case[] finer = Split(cases, control);
            if (WorkOf(finer) < (finer.Length > cases.Length ? WorthwhileShare : WorthwhileAlone) * WorkOf(cases))
            {
                chosen.Add(control);
                cases = finer;
            }
        }

        return chosen;
    }

    /// <summary>Sampled states that agree in the registers chosen so far, and what is left of the cycle in them.</summary>
    private sealed record Case(ulong[][] States, Residual Left);
}
