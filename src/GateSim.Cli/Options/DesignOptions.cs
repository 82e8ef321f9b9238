using GateSim.Cli.Commands;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Testbeds;
using GateSim.Netlists.Formats;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Options;

/// <summary>What a command works on.</summary>
internal abstract record Design
{
    public abstract string Title { get; }

    /// <summary>Whether mapping may restructure it. The structure of a bare decoder or a check node is what is studied.</summary>
    public bool IsOptimized => this is NetlistDesign or CoreDesign;

    public abstract Netlist Build(CancellationToken cancellation);

    /// <summary>The design with whatever depends on its device worked out.</summary>
    public virtual Design For(Device device, CancellationToken cancellation) => this;
}

internal sealed record NetlistDesign(string[] Sources, HdlOptions Hdl) : Design
{
    public override string Title => Hdl.Top ?? Spelling.List([.. Sources.Select(Path.GetFileName)], most: 2);

    public override Netlist Build(CancellationToken cancellation) => NetlistFile.Read(Sources, Hdl, cancellation);
}

internal sealed record CheckNodeDesign(int Degree, int Ways) : Design
{
    public override string Title => $"A {(Ways > 0 ? $"{Ways}-way" : "regular")} check node of degree {Degree}";

    public override Netlist Build(CancellationToken cancellation) => LoneCheckNode.Build(Degree, Ways);

    /// <summary>The check node that a command's first argument names, if it names one.</summary>
    public static CheckNodeDesign? Read(Invocation call, CodeOptions code, DecoderOptionSet decoder, params Option[] more)
    {
        if (LoneCheckNode.DegreeIn(code.NameIn(call)) is not { } degree)
        {
            return null;
        }

        return decoder.All.Except([decoder.Ways]).Concat(code.Matrix.All).Concat(more).FirstOrDefault(call.IsGiven) is { } option
            ? throw new InputException($"{option.Name} applies only to a code, and this is a lone check node.")
            : new CheckNodeDesign(
                degree,
                decoder.Ways.Read(call, 0)[0]
                    ?? throw new InputException(
                        "--ways auto goes by a whole decoder's placement. Give a lone check node a number."
                    )
            );
    }
}

internal sealed record DecoderDesign(LdpcCode Code, DecoderOptions Decoder, bool InTestbed) : Design
{
    public override string Title => Decoder.Describe(Code, InTestbed);

    public override Netlist Build(CancellationToken cancellation) =>
        InTestbed ? Testbed.Build(Code, Decoder) : DecoderHardware.Build(Code, Decoder);

    public override Design For(Device device, CancellationToken cancellation) =>
        this with
        {
            Decoder = AutoWays.Resolve(Code, Decoder, device, cancellation),
        };
}

internal sealed record CoreDesign(LdpcCode[] Codes, DecoderOptions Decoder, CoreOptions Options) : Design
{
    /// <summary>Each reading builds it anew.</summary>
    public DecoderCore Create() => DecoderCore.Build(Codes, Decoder, Options);

    public override string Title => Create().Title;

    public override Netlist Build(CancellationToken cancellation) => Create().Netlist;

    public override Design For(Device device, CancellationToken cancellation) =>
        Codes is [var only] && !Decoder.HasCoreOnly
            ? this with
            {
                Decoder = AutoWays.Resolve(only, Decoder, device, cancellation),
            }
            : this;
}

/// <summary>The argument that names a design, with the options that shape a decoder.</summary>
internal sealed class DesignOptions
{
    private readonly CodeOptions code;
    private readonly DecoderOptionSet decoder;
    private readonly HdlOptionSet hdl;
    private readonly CoreOptionSet? core;
    private readonly Argument<string[]> moreSources = new("MORE")
    {
        Description = "The design's other Verilog or VHDL files, or a core's other codes",
        Arity = ArgumentArity.ZeroOrMore,
        HelpName = "MORE",
    };

    public DesignOptions(ToolCommand command, string name = "DESIGN", CoreOptionSet? core = null)
    {
        code = new(command, name, "; or cnu:dc=28, a lone check node; or Verilog, VHDL, BLIF, AIGER, Yosys JSON or ISCAS bench");
        command.Add(moreSources);
        hdl = new(command);
        decoder = new(command);
        command.Add(Testbed);
        this.core = core;
    }

    public Option<bool> Testbed { get; } = NewTestbedOption();

    public static Option<bool> NewTestbedOption() =>
        new(OptionName.Testbed) { Description = "Wrap the decoder so that it measures its own error rate" };

    private Option[] OfCodesAlone => [Testbed, .. core?.All ?? []];

    public Design Load(Invocation call)
    {
        string[] sources = SourcesIn(call);
        if (NetlistFile.IsNetlist(sources[0]) || LoneCheckNode.DegreeIn(sources[0]) is not null)
        {
            return AsNetlist(call);
        }

        DecoderOptions options = decoder.Read(call, DecoderUse.Hardware with { IsCore = core?.IsAsked(call) == true });
        return !call.Read(Testbed) && core?.Read(call, options, code.Matrix, sources) is { } whole ? whole
            : sources.Length > 1 || core?.IsAsked(call) == true
                ? throw new InputException(
                    call.Read(Testbed) ? "a core has its own testbench, and takes no --testbed." : SeveralCodes(sources)
                )
            : Bare(call, options);
    }

    private DecoderDesign Bare(Invocation call, DecoderOptions options)
    {
        LdpcCode loaded = code.Load(call);
        DecoderOptions suited = options.For(loaded);
        SoftOptionSet.RecordNumbers(call, suited);
        return new DecoderDesign(loaded, suited, call.Read(Testbed));
    }

    public Design AsNetlist(Invocation call) =>
        CheckNodeDesign.Read(call, code, decoder, OfCodesAlone) ?? (Design)FromFiles(call);

    /// <summary>The code or the netlist, or all the files of a design in HDL.</summary>
    public string[] SourcesIn(Invocation call)
    {
        string[] sources = [code.NameIn(call), .. call.ReadIfGiven(moreSources)];
        bool areCodes =
            core is not null
            && !sources.Any(source => NetlistFile.IsNetlist(source) || LoneCheckNode.DegreeIn(source) is not null);
        if (sources is [var first, var second, ..] && !NetlistFile.IsHdl(first) && !areCodes)
        {
            throw new InputException($"unexpected argument {Spelling.Quote(second)}. Only a design in HDL has several files.");
        }

        hdl.RequireUseFor(call, sources);
        return sources;
    }

    public static string SeveralCodes(string[] names) =>
        $"unexpected argument {Spelling.Quote(names[1])}. "
        + "Only a design in HDL has several files, and only a --core has several codes.";

    private NetlistDesign FromFiles(Invocation call) =>
        decoder.All.Concat(OfCodesAlone).Concat(code.Matrix.Choices).FirstOrDefault(call.IsGiven) is { } option
            ? throw new InputException(code.NameIn(call), null, $"this is a netlist, and {option.Name} applies only to a code.")
            : new NetlistDesign(SourcesIn(call), hdl.Read(call));
}
