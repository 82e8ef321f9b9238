using System.Text.RegularExpressions;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Ldpc.Cores.Parallel;
using GateSim.Netlists.Formats.Hdl;
using GateSim.Netlists.Rtl;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Cores;

/// <summary>The language that a core is written in.</summary>
public enum CoreLanguage
{
    /// <summary>Verilog-2001.</summary>
    Verilog,

    /// <summary>VHDL that is both VHDL-93 and VHDL-2008.</summary>
    Vhdl,
}

/// <summary>What a core has beyond its decoder.</summary>
public sealed record CoreOptions
{
    /// <summary>The name of the top module, which those of the others begin with. Null names it after its algorithm.</summary>
    public string? Name { get; init; }

    /// <summary>The bits in a beat of a hard-decision core. Null is 64. A layered core has a value for each of its lanes.</summary>
    public int? StreamWidth { get; init; }
}

/// <summary>
/// A decoder of one or more codes with AXI4-Stream ports: layered min-sum in RAM, or a fully parallel hard-decision decoder. Its
/// HDL and its netlist come from the same modules, so what is estimated, simulated and proved is what is written.
/// </summary>
public sealed partial class DecoderCore
{
    private const int DefaultStreamWidth = 64;

    /// <summary>A file's name has room for this and any unit's.</summary>
    private const int LongestName = 100;

    private readonly Lazy<Netlist> netlist;

    private DecoderCore(IReadOnlyList<LdpcCode> codes, DecoderOptions decoder, CoreOptions options)
    {
        Codes = [.. codes];
        Decoder = decoder;
        Name = options.Name ?? $"{decoder.Algorithm.Name}_decoder";
        string purpose = $"{(decoder.HasCoreOnly ? "A layered" : "A fully parallel")} LDPC decoder with AXI4-Stream ports.";
        Architecture = decoder.HasCoreOnly
            ? new LayeredCore(new LayeredPlan(codes, decoder), purpose)
            : new ParallelCore(
                codes,
                decoder,
                Math.Min(options.StreamWidth ?? DefaultStreamWidth, codes.Max(code => code.Length)),
                purpose
            );
        netlist = new(() => Elaborator.Flatten(Architecture.Top, Name));
    }

    /// <summary>Its codes. A frame names its own by its number here.</summary>
    public ImmutableArray<LdpcCode> Codes { get; }

    /// <summary>Its decoder, with all its numbers.</summary>
    public DecoderOptions Decoder { get; }

    /// <summary>The name of its top module.</summary>
    public string Name { get; }

    /// <summary>The positions of a frame that one beat holds. In a layered core, that is also the checks that it updates at once.</summary>
    public int Lanes => Architecture.Format.Lanes;

    /// <summary>What it is, for people.</summary>
    public string Title =>
        $"{(Decoder.HasCoreOnly ? $"Layered {Decoder.Algorithm.Title.ToLowerInvariant()}" : Decoder.Algorithm.Title)} core of "
        + $"{Spelling.List([.. Codes.Select(code => code.Name)], most: 3)}{(Decoder.HasCoreOnly ? $", parallelism {Lanes}" : Decoder.Variant)}";

    /// <summary>All of it as one netlist.</summary>
    public Netlist Netlist => netlist.Value;

    /// <summary>What a user should know of it.</summary>
    public ImmutableArray<string> Warnings =>
        [
            .. Codes
                .Where(code => Decoder.HasCoreOnly && LayeredPlan.LayerSizeOf(code) == 1)
                .Select(code =>
                    $"{code.Name} is not made of circulants in the order of its rows and columns, "
                    + "so the core updates one check at a time."
                ),
            .. Decoder.HasCoreOnly && RisksFloor
                ?
                [
                    "A check's strongest reply is no stronger than a received ratio, so a wrong bit with one or two checks "
                        + "may stay wrong. Expect an error rate that rises again with the signal. "
                        + $"Leave out {OptionName.ChannelBits} and {OptionName.ChannelLimit}, or widen the messages.",
                ]
                : Array.Empty<string>(),
        ];

    internal ICoreArchitecture Architecture { get; }

    /// <summary>The names of its modules, with its testbench's.</summary>
    internal IEnumerable<string> ModuleNames =>
        Architecture.Top.Hierarchy().Select(module => Printer.NameOf(module, Name)).Append($"{Name}_{Testbench.Unit}");

    private bool RisksFloor =>
        new SoftArithmetic(Decoder).Correct(Decoder.MinSum.LargestMessage) <= Decoder.MinSum.LargestReceived
        && Codes.Any(code => code.Columns().Any(checks => checks.Length is 1 or 2));

    /// <summary>Builds the core of some codes.</summary>
    /// <exception cref="InputException">An option is out of range, or the decoder has no core.</exception>
    public static DecoderCore Build(IReadOnlyList<LdpcCode> codes, DecoderOptions decoder, CoreOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(codes.Count);
        decoder = decoder.For(codes);
        Validate(decoder, options ??= new(), codes.Count);
        var core = new DecoderCore(codes, decoder with { RandomSource = RandomSource.Lfsr }, options);
        return core.Architecture.Top.Hierarchy().Any(module => module.Declares(core.Name))
            ? throw new InputException(
                $"a core cannot be called {core.Name}, since one of its own signals has that name. "
                    + $"Choose another with {OptionName.Name}."
            )
            : core;
    }

    /// <summary>Whether a decoder has a core: a layered min-sum, or a built-in hard-decision decoder.</summary>
    public static bool ExistsFor(DecoderOptions decoder) =>
        decoder.HasCoreOnly
        || decoder.Algorithm.Family == DecoderFamily.Gallager
        || decoder.Algorithm.Family == DecoderFamily.BitFlipping;

    /// <summary>The beats of a frame on either stream.</summary>
    /// <param name="code">The code's number.</param>
    public int BeatsOf(int code) => Architecture.Format.BeatsOf(code);

    /// <summary>The cycles of one iteration.</summary>
    /// <param name="code">The code's number.</param>
    public long IterationCycles(int code) => FrameCycles(code, 1) - FrameCycles(code, 0);

    /// <summary>Those of them in which the pipeline waits for a posterior.</summary>
    /// <param name="code">The code's number.</param>
    public int StallCycles(int code) => (Architecture as LayeredCore)?.Plan.Programs[code].Count(step => step is null) ?? 0;

    /// <summary>The cycles from a frame's last input beat to its first output beat, if no other frame is in the core.</summary>
    public long LatencyCycles(int code, int iterations) => Architecture.LatencyCycles(code, iterations);

    /// <summary>The cycles from one frame to the next, if neither stream stalls.</summary>
    public long FrameCycles(int code, int iterations) => Architecture.FrameCycles(code, iterations);

    /// <summary>The bits that are sent on the channel per second, in Mb/s, with the time on the streams counted.</summary>
    public double ThroughputMbps(int code, double clockMhz, double averageIterations) =>
        Codes[code].TransmittedCount * clockMhz / (FrameCycles(code, 0) + (averageIterations * IterationCycles(code)));

    /// <summary>Resets a simulation of its netlist, mapped or not, and decodes through that. An observer sees only the last iteration.</summary>
    /// <param name="simulator">The simulation. All its lanes get the same frames.</param>
    /// <param name="code">The number of the frames' code.</param>
    /// <param name="onCycle">Called before each clock edge, as to record a waveform.</param>
    public IDecoder DecoderIn(Simulator simulator, int code = 0, Action? onCycle = null) =>
        new StreamDriver(simulator, this, code) { OnCycle = onCycle }.AsDecoder(Decoder.BitMagnitude);

    /// <summary>The text of each file by its name: one for each module, each after those that it uses, and last the testbench.</summary>
    /// <param name="language">Their language.</param>
    /// <param name="command">The command that makes them again, for their headers.</param>
    /// <param name="cancellation">Stops the decoding of the testbench's frames.</param>
    public IReadOnlyList<(string Name, string Text)> Sources(
        CoreLanguage language,
        string? command = null,
        CancellationToken cancellation = default
    )
    {
        string[] header = [.. CoreHeader.Of(this, command)];
        return
        [
            .. Testbench
                .Build(this, TestFrame.Choose(this, cancellation))
                .Hierarchy()
                .Select(module =>
                    language == CoreLanguage.Verilog
                        ? ($"{Printer.NameOf(module, Name)}.v", new VerilogPrinter(module, Name).Print(header))
                        : ($"{Printer.NameOf(module, Name)}.vhd", new VhdlPrinter(module, Name).Print(header))
                ),
        ];
    }

    private static void Validate(DecoderOptions decoder, CoreOptions options, int codes)
    {
        decoder.ValidateForHardware();
        if (!ExistsFor(decoder))
        {
            throw new InputException(
                $"{(decoder.Algorithm.IsOwn ? decoder.Algorithm.Name : $"flooding {decoder.Algorithm.Title.ToLowerInvariant()}")} has no core. "
                    + "There are cores for gab, pgab, gdbf and pgdbf, and for ms, nms and oms with the layered schedule."
            );
        }

        if (decoder.HasCoreOnly && options.StreamWidth is not null)
        {
            throw new InputException(
                "a layered core's streams carry one value a cycle for each check that it updates at once. "
                    + $"Set that number with {OptionName.Parallelism}, and give no {OptionName.StreamWidth}."
            );
        }

        if (decoder.Ways.IsAuto && codes > 1)
        {
            throw new InputException(
                $"{OptionName.Ways} auto splits the check nodes by the placement of one code's decoder. "
                    + $"Give a core of several codes a number, such as {OptionName.Ways} 4."
            );
        }

        Require.Between("stream-width", options.StreamWidth ?? 1, 1, int.MaxValue);
        if (options.Name is { } name)
        {
            Require.That(
                Identifier().IsMatch(name) && name.Length <= LongestName,
                "name",
                Spelling.Quote(name),
                $"at most {LongestName} letters and digits that begin with a letter, with single underscores between them"
            );
            bool isTaken =
                ReservedWords.Verilog.Contains(name)
                || ReservedWords.Vhdl.Contains(name)
                || VhdlPrinter.LibraryNames.Contains(name, StringComparer.OrdinalIgnoreCase);
            Require.That(!isTaken, "name", Spelling.Quote(name), "a word that neither Verilog nor VHDL reserves");
        }
    }

    [GeneratedRegex(@"^[A-Za-z](_?[A-Za-z0-9])*\z")]
    private static partial Regex Identifier();
}
