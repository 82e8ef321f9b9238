using GateSim.Cli.Options;
using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Formal.Decoders.Cores;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Commands;

internal sealed class VerifyCommand(Syntax syntax)
    : ProofCommand(
        syntax,
        "verify",
        "Prove that a decoder's hardware does what its algorithm does, for all inputs.\n"
            + "The hardware is our mapped decoder, a core before mapping, or a file of yours.",
        "array-2212 --decoder pgab --ways 4"
    )
{
    private readonly CodeOptions codeOptions = new(syntax, alternative: "; or cnu:dc=28, a lone check node");
    private readonly Argument<string[]> moreCodes = syntax.Words("MORE", "A core's other codes", isOptional: true);
    private readonly DecoderOptionSet decoderOptions = DecoderOptionSet.Of(syntax);
    private readonly CoreOptionSet coreOptions = new(syntax, "Prove");
    private readonly FileOption netlistPath = new(
        syntax,
        "--netlist",
        "Prove this netlist, Verilog or VHDL file. It is the check node, or a decoder with the same options and seed"
    )
    {
        IsInput = true,
    };
    private readonly HdlOptionSet hdl = HdlOptionSet.Of(syntax);
    private readonly DeviceOption deviceOption = new(syntax);

    protected override Finding Prove(Invocation call, ProofOptions options)
    {
        Device device = deviceOption.Load(call);
        string? path = call.Read(netlistPath);
        hdl.RequireUseFor(call, path ?? codeOptions.NameIn(call));
        string[] names = [codeOptions.NameIn(call), .. call.ReadIfGiven(moreCodes)];
        if (names is [_] && CheckNodeDesign.Read(call, codeOptions, decoderOptions, coreOptions.All) is { } node)
        {
            Netlist partition = NetlistOf(node);
            return new(
                $"{path ?? $"{node.Title}, mapped for {device.Name},"} against the parities of {node.Degree} inputs",
                CheckNodeProof.Prove(node.Degree, partition, options, call.Cancellation),
                partition.Warnings
            );
        }

        DecoderOptions decoder = decoderOptions.Read(call, DecoderUse.Hardware with { IsCore = coreOptions.IsAsked(call) });
        DecoderProof.RequireSolver();
        if (coreOptions.Read(call, decoder, codeOptions.Matrix, names) is { } design)
        {
            call.Refuse([netlistPath], option =>
                $"a core is proved as it is generated, so it takes no {option}. Its testbench checks a file that claims to be it."
            );
            DecoderCore core = design.For(device, call.Cancellation).Core;
            return new($"{core.Title}, against its model", CoreProof.Prove(core, options, call.Cancellation), core.Warnings);
        }

        LdpcCode code = names is [_] ? codeOptions.Load(call) : throw new InputException(DesignOptions.SeveralCodes(names));
        decoder = SoftOptionSet.Suit(call, decoder, code);
        DecoderProof.RequireMemory(code, decoder);
        Netlist netlist = NetlistOf(new DecoderDesign(code, decoder, InTestbed: false));
        string split = decoder.Ways switch
        {
            { IsAuto: true } => "placement-split",
            { Count: 0 } => "regular",
            _ => $"{decoder.Ways}-way",
        };
        string subject = path ?? $"The {split} decoder, mapped for {device.Name},";
        return new(
            $"{subject} against {decoder.Algorithm.Title} on {code.Name}",
            DecoderProof.Prove(code, decoder, netlist, options, call.Cancellation),
            netlist.Warnings
        );

        Netlist NetlistOf(Design design) =>
            path is null
                ? design.For(device, call.Cancellation).BuildMapped(device, call.Cancellation)
                : NetlistFile.Read([path], hdl.Read(call), call.Cancellation);
    }
}
