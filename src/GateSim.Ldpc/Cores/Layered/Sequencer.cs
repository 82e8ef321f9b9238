using System.Numerics;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>The programs as the words of a ROM, and the module that steps through them.</summary>
internal sealed class Sequencer
{
    private readonly LayeredPlan plan;

    public Sequencer(LayeredPlan plan)
    {
        this.plan = plan;
        int laneBits = plan.HasIdleLanes ? Expr.BitsFor(plan.Lanes) : 0;
        Field[] all =
        [
            new("valid", 1, _ => 1, "The step reads, and is no stall."),
            new("ends", 1, step => step.Ends ? 1 : 0, "It is the last of its group of checks."),
            new("closes", 1, step => step.Closes ? 1 : 0, "It is the last of the iteration."),
            new("finishes", 1, step => step.Finishes ? 1 : 0, "Its write is the iteration's last."),
            new("is_first", 1, step => step.Access.IsFirst ? 1 : 0, "Its variables have not been read in this iteration."),
            new("slot", plan.PositionBits, step => step.Slot, "Its turn among its group's writes."),
            new("rotation", Shifter.RotationBits(plan.Lanes), step => step.Access.Rotation, "The bank of lane 0."),
            new("word", plan.Bank.AddressBits, step => step.Access.Word, "The address of that bank and those above it."),
            new(
                "next_word",
                plan.OwnAddressBits,
                step => step.Access.NextWord,
                "The low bits of the address of the banks below it."
            ),
            new("low", laneBits, step => step.Access.Low, "The first lane that takes part."),
            new("high", laneBits, step => step.Access.High, "The lane after the last."),
        ];
        Fields = [.. all.Where(field => field.Width > 0)];
        Words = [.. plan.Programs.SelectMany(steps => steps).Select(Encode)];
    }

    /// <summary>The fields of a word, the lowest first.</summary>
    public Field[] Fields { get; }

    /// <summary>The programs of all codes, end to end.</summary>
    public BigInteger[] Words { get; }

    public int StartOf(int code) => plan.Programs.Take(code).Sum(steps => steps.Length);

    /// <summary>A field of a word, or null if the core has no such field.</summary>
    public int? Read(BigInteger word, string name) =>
        Array.Find(Fields, field => field.Name == name) is { } found
            ? (int)(word >> OffsetOf(found) & ((1 << found.Width) - 1))
            : null;

    public Module Build()
    {
        var m = new Module(
            "sequencer",
            "Repeats the program of the frame's code, which is one iteration long. Its outputs are stage 0."
        );
        Net idle = m.Input("idle", meaning: "Holds it at the program's start.");
        Expr code = plan.Format.CodeIn(m);
        var rom = new Ram(Words.Length, Fields.Sum(field => field.Width)) { Latency = Pipeline.ProgramLatency };
        Expr first = plan.Format.OfCode(m, "first_step", code, rom.AddressBits, StartOf);
        Expr last = plan.Format.OfCode(m, "last_step", code, rom.AddressBits, number => StartOf(number + 1) - 1);
        Net counter = m.Register("counter", rom.AddressBits);
        Net wraps = m.Name("wraps", counter.Is(last));
        m.Drive(counter, Expr.If(idle | wraps, first, counter + 1));
        Net step = m.Place("steps", rom.Build("steps", "The programs, with a word for each cycle of an iteration.", Words))
            .Connect(("address", counter))["data"];
        Expr running = new DelayLine(m, "running", Expr.True, reset: idle)[Pipeline.ProgramLatency];
        foreach (Field field in Fields)
        {
            Expr value = step[OffsetOf(field)..(OffsetOf(field) + field.Width)];
            m.Output(field.Name, field.Name is "valid" or "ends" or "closes" ? value & running : value, field.Meaning);
        }

        return m;
    }

    private int OffsetOf(Field field) => Fields.TakeWhile(other => other != field).Sum(other => other.Width);

    private BigInteger Encode(ProgramStep? step) =>
        step is null
            ? 0
            : Fields
                .Reverse()
                .Aggregate(BigInteger.Zero, (high, field) =>
                    (high << field.Width) | (field.Value(step) & ((1 << field.Width) - 1))
                );

    internal sealed record Field(string Name, int Width, Func<ProgramStep, int> Value, string Meaning);
}
