using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Formats;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Options;

/// <summary>The argument that names a design, with the options that shape a decoder.</summary>
internal sealed class DesignOptions(Syntax syntax, CoreOptionSet? core, string name = "DESIGN")
{
    private readonly CodeOptions code = new(
        syntax,
        name,
        "; or cnu:dc=28, a lone check node; or Verilog, VHDL, BLIF, AIGER, Yosys JSON or ISCAS bench"
    );
    private readonly Argument<string[]> moreSources = syntax.Words(
        "MORE",
        "The design's other Verilog or VHDL files, or a core's other codes",
        isOptional: true
    );
    private readonly HdlOptionSet hdl = HdlOptionSet.Of(syntax);
    private readonly DecoderOptionSet decoder = DecoderOptionSet.Of(syntax);

    public Option<bool> Testbed { get; } = TestbedOption(syntax);

    public CoreOptionSet? Core => core;

    public static Option<bool> TestbedOption(Syntax syntax) =>
        syntax.Flag(OptionName.Testbed, "Wrap the decoder so that it measures its own error rate");

    public static Option<bool> NoOptimizeOption(Syntax syntax) =>
        syntax.Flag("--no-optimize", "Map a file's logic and registers as they are written, without restructuring them");

    public static string SeveralCodes(string[] names) =>
        $"unexpected argument {Spelling.Quote(names[1])}. "
        + "Only a design in HDL has several files, and only a --core has several codes.";

    public Design Load(Invocation call)
    {
        string[] sources = SourcesIn(call);
        if (!IsCode(sources[0]))
        {
            return AsNetlist(call);
        }

        bool isCore = core?.IsAsked(call) == true;
        DecoderOptions options = decoder.Read(call, DecoderUse.Hardware with { IsCore = isCore });
        bool inTestbed = call.Read(Testbed);
        if (!inTestbed && core?.Read(call, options, code.Matrix, sources) is { } whole)
        {
            return whole;
        }

        if (sources.Length > 1 || isCore)
        {
            throw new InputException(inTestbed ? Evaluator.CoreTakesNoTestbed : SeveralCodes(sources));
        }

        LdpcCode loaded = code.Load(call);
        return new DecoderDesign(loaded, SoftOptionSet.Suit(call, options, loaded), inTestbed);
    }

    public Design AsNetlist(Invocation call)
    {
        Option[] ofCodesAlone = [Testbed, .. core?.All ?? []];
        if (CheckNodeDesign.Read(call, code, decoder, ofCodesAlone) is { } node)
        {
            return node;
        }

        call.Refuse([.. decoder.All, .. ofCodesAlone, .. code.Matrix.Choices], option =>
            NetlistDesign.Refusal(code.NameIn(call), option)
        );
        return new NetlistDesign(SourcesIn(call), hdl.Read(call));
    }

    /// <summary>The code or the netlist, or all the files of a design in HDL.</summary>
    public string[] SourcesIn(Invocation call)
    {
        string[] sources = [code.NameIn(call), .. call.ReadIfGiven(moreSources)];
        bool areCodes = core is not null && sources.All(IsCode);
        if (sources is [var first, var second, ..] && !NetlistFile.IsHdl(first) && !areCodes)
        {
            throw new InputException($"unexpected argument {Spelling.Quote(second)}. Only a design in HDL has several files.");
        }

        hdl.RequireUseFor(call, sources);
        return sources;
    }

    private static bool IsCode(string source) => !NetlistFile.IsNetlist(source) && LoneCheckNode.DegreeIn(source) is null;
}
