using System.Globalization;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Ldpc.Hardware;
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

    /// <summary>The most bits of whole values in an input beat of a fully parallel core. Null is 64.</summary>
    public int? StreamWidth { get; init; }
}

/// <summary>
/// A decoder of one or more codes with AXI4-Stream ports: layered min-sum in RAM, or any fully parallel decoder. Its HDL and
/// its netlist come from the same modules, so what is estimated, simulated and proved is what is written.
/// </summary>
public sealed class DecoderCore
{
    private const int DefaultStreamWidth = 64;

    /// <summary>A file's name has room for this and any unit's.</summary>
    private const int LongestName = 100;

    private readonly Lazy<Netlist> netlist;

    private DecoderCore(IReadOnlyList<LdpcCode> codes, DecoderOptions decoder, CoreOptions options)
    {
        Codes = [.. codes];
        Decoder = decoder;
        string[] words = decoder.Algorithm.Name.Split(['-', '_'], StringSplitOptions.RemoveEmptyEntries);
        Name = options.Name ?? $"{string.Join('_', words)}_decoder";
        int values = (options.StreamWidth ?? DefaultStreamWidth) / decoder.ChannelBits;
        string purpose = $"{(decoder.IsLayered ? "A layered" : "A fully parallel")} LDPC decoder with AXI4-Stream ports.";
        Architecture = decoder.IsLayered
            ? new LayeredCore(new LayeredPlan(codes, decoder), purpose)
            : new ParallelCore(codes, decoder, Math.Clamp(values, 1, codes.Max(code => code.Length)), purpose);
        netlist = new(() => Flattener.Flatten(Architecture.Top, Name));
    }

    /// <summary>The codes. A frame names its own by its number here.</summary>
    public ImmutableArray<LdpcCode> Codes { get; }

    /// <summary>The decoder, with all its numbers.</summary>
    public DecoderOptions Decoder { get; }

    /// <summary>The name of the top module.</summary>
    public string Name { get; }

    /// <summary>The positions of a frame in one beat. A layered core updates as many checks at once.</summary>
    public int Lanes => Architecture.Format.Lanes;

    /// <summary>What the core is, for people.</summary>
    public string Title
    {
        get
        {
            string codes = Spelling.List([.. Codes.Select(code => code.Name)], most: 3);
            return Decoder.IsLayered
                ? $"Layered {Decoder.Algorithm.Title.ToLowerInvariant()} core of {codes}, parallelism {Lanes}"
                : $"{Decoder.Algorithm.Title} core of {codes}{Decoder.Variant}";
        }
    }

    /// <summary>The whole core as one netlist.</summary>
    public Netlist Netlist => netlist.Value;

    /// <summary>What a user should know of the core.</summary>
    public ImmutableArray<string> Warnings => Decoder.IsLayered ? [.. LayeredWarnings()] : [];

    internal ICoreArchitecture Architecture { get; }

    /// <summary>The names of all modules, with the testbench's.</summary>
    internal IEnumerable<string> ModuleNames =>
        VerilogPrinter
            .ModulesOf(Architecture.Top)
            .Select(module => Printer.NameOf(module, Name))
            .Append($"{Name}_{Testbench.Unit}");

    /// <summary>Builds the core of some codes.</summary>
    /// <exception cref="InputException">An option is out of range, or the decoder has no hardware.</exception>
    public static DecoderCore Build(IReadOnlyList<LdpcCode> codes, DecoderOptions decoder, CoreOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(codes.Count);
        decoder = decoder.For(codes);
        options ??= new();
        Validate(decoder, options, codes.Count);

        // The model that the testbench and the data sheet use must compute as the hardware does.
        Precision? precision = decoder.Algorithm.IsBeliefPropagation ? Precision.FixedPoint : decoder.Precision;
        var core = new DecoderCore(codes, decoder with { RandomSource = RandomSource.Lfsr, Precision = precision }, options);
        IEnumerable<string> names = core
            .Architecture.Top.Hierarchy()
            .SelectMany(module => module.Names().Append(module.ClockName));
        return names.Contains(core.Name, StringComparer.OrdinalIgnoreCase)
            ? throw new InputException(
                $"a core cannot be called {core.Name}, since one of its own signals has that name. "
                    + $"Choose another with {OptionName.Name}."
            )
            : core;
    }

    /// <summary>The beats of a frame on either stream.</summary>
    /// <param name="code">The code's number.</param>
    public int BeatsOf(int code) => Architecture.Format.BeatsOf(code);

    /// <summary>The cycles of one iteration.</summary>
    /// <param name="code">The code's number.</param>
    public long IterationCycles(int code) => FrameCycles(code, 1) - FrameCycles(code, 0);

    /// <summary>The cycles of an iteration in which the pipeline waits for a posterior.</summary>
    /// <param name="code">The code's number.</param>
    public int StallCycles(int code) => (Architecture as LayeredCore)?.Plan.Programs[code].Count(step => step is null) ?? 0;

    /// <summary>The cycles from a frame's last input beat to its first output beat, if no other frame is in the core.</summary>
    public long LatencyCycles(int code, int iterations) => Architecture.LatencyCycles(code, iterations);

    /// <summary>The cycles from one frame to the next, if neither stream stalls.</summary>
    public long FrameCycles(int code, int iterations) => Architecture.FrameCycles(code, iterations);

    /// <summary>The bits that are sent on the channel per second, in Mb/s, with the time on the streams counted.</summary>
    public double ThroughputMbps(int code, double clockMhz, double averageIterations) =>
        Codes[code].TransmittedCount * clockMhz / (FrameCycles(code, 0) + (averageIterations * IterationCycles(code)));

    /// <summary>Resets a simulation of the core, mapped or not, and decodes through it. An observer sees only the end.</summary>
    /// <param name="simulator">The simulation. All its lanes get the same frames.</param>
    /// <param name="code">The number of the frames' code.</param>
    /// <param name="onCycle">Called before each clock edge, as to record a waveform.</param>
    public IDecoder DecoderIn(Simulator simulator, int code = 0, Action? onCycle = null) =>
        new NetlistDecoder(new StreamDriver(simulator, this, code) { OnCycle = onCycle }) { BitMagnitude = Decoder.BitMagnitude };

    /// <summary>The name and the text of each module's file, each after those that it uses, and last the testbench.</summary>
    /// <param name="language">Their language.</param>
    /// <param name="command">The command that makes them again, for their headers.</param>
    /// <param name="cancellation">Stops the decoding of the testbench's frames.</param>
    public IReadOnlyList<(string Name, string Text)> Sources(
        CoreLanguage language,
        string? command = null,
        CancellationToken cancellation = default
    )
    {
        string[] header = [.. CoreHeader.Of(this, command), ""];
        bool isVerilog = language == CoreLanguage.Verilog;
        Module testbench = Testbench.Build(this, TestFrame.Choose(this, cancellation));
        return [.. (isVerilog ? VerilogPrinter.ModulesOf(testbench) : testbench.Hierarchy()).Select(FileOf)];

        (string, string) FileOf(Module module)
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            Printer printer = isVerilog ? new VerilogPrinter(module, Name, text) : new VhdlPrinter(module, Name, text);
            printer.Print(header);
            return ($"{Printer.NameOf(module, Name)}.{(isVerilog ? "v" : "vhd")}", text.ToString());
        }
    }

    private IEnumerable<string> LayeredWarnings()
    {
        foreach (LdpcCode code in Codes.Where(code => LayeredPlan.LayerSizeOf(code) == 1))
        {
            yield return $"{code.Name} is not made of circulants in the order of its rows and columns, "
                + "so the core updates one check at a time.";
        }

        bool repliesWeakly = new SoftArithmetic(Decoder).Correct(Decoder.MinSum.LargestMessage) <= Decoder.MinSum.LargestReceived;
        if (repliesWeakly && Codes.Any(code => code.Columns().Any(checks => checks.Length is 1 or 2)))
        {
            yield return "A check's strongest reply is no stronger than a received ratio, so a wrong bit with one or two checks "
                + "may stay wrong. Expect an error rate that rises again with the signal. "
                + $"Leave out {OptionName.ChannelBits} and {OptionName.ChannelLimit}, or widen the messages.";
        }
    }

    private static void Validate(DecoderOptions decoder, CoreOptions options, int codes)
    {
        decoder.ValidateForHardware();
        if (decoder.IsLayered && options.StreamWidth is not null)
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

        Require.Between("stream-width", options.StreamWidth ?? int.MaxValue, decoder.ChannelBits, int.MaxValue);
        if (options.Name is { } name)
        {
            Require.That(
                VhdlText.Identifier().IsMatch(name) && name.Length <= LongestName,
                "name",
                Spelling.Quote(name),
                $"at most {LongestName} letters and digits that begin with a letter, with single underscores between them"
            );
            bool isTaken = ReservedWords.Verilog.Contains(name) || VhdlText.IsTaken(name);
            Require.That(!isTaken, "name", Spelling.Quote(name), "a word that neither Verilog nor VHDL reserves");
        }
    }
}
