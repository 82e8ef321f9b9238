using GateSim.Cli.Options;
using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Formal.Decoders.Cores;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Commands;

internal sealed class VerifyCommand : ProofCommand
{
    private readonly CodeOptions codeOptions;
    private readonly DecoderOptionSet decoderOptions;
    private readonly FileOption netlistPath = new(
        "--netlist",
        "Prove this netlist, Verilog or VHDL file. It is the check node, or a decoder with the same options and seed"
    )
    {
        IsInput = true,
    };
    private readonly Argument<string[]> moreCodes = new("MORE")
    {
        Description = "A core's other codes",
        Arity = ArgumentArity.ZeroOrMore,
        HelpName = "MORE",
    };
    private readonly CoreOptionSet coreOptions;
    private readonly HdlOptionSet hdl;
    private readonly DeviceOption deviceOption = new();
    private readonly SpeedGradeOption speedGrade = new();

    public VerifyCommand()
        : base(
            "verify",
            "Prove that a decoder's hardware does what its algorithm does, "
                + "for all inputs.\nThe hardware is GateSim's own after mapping, or a file of yours.",
            "array-2212 --decoder pgab --ways 4"
        )
    {
        codeOptions = new CodeOptions(this, alternative: "; or cnu:dc=28, a lone check node");
        Add(moreCodes);
        decoderOptions = new DecoderOptionSet(this);
        coreOptions = new CoreOptionSet(this, CoreOptionSet.Flag("Prove"));
        Add(netlistPath);
        hdl = new HdlOptionSet(this);
        Add(deviceOption);
        Add(speedGrade);
    }

    protected override (string Title, ProofResult Result, ImmutableArray<string> Warnings) Prove(
        Invocation call,
        ProofOptions options
    )
    {
        Device device = speedGrade.Apply(call, deviceOption.Load(call));
        string? path = call.Read(netlistPath);
        hdl.RequireUseFor(call, path ?? codeOptions.NameIn(call));
        string[] names = [codeOptions.NameIn(call), .. call.ReadIfGiven(moreCodes)];
        if (names is [_] && CheckNodeDesign.Read(call, codeOptions, decoderOptions, coreOptions.All) is { } node)
        {
            Netlist partition = NetlistOf(node);
            return (
                $"{path ?? $"{node.Title}, mapped for {device.Name},"} against the parities of {node.Degree} inputs",
                CheckNodeProof.Prove(node.Degree, partition, options, call.Cancellation),
                partition.Warnings
            );
        }

        DecoderOptions decoder = decoderOptions.Read(call, DecoderUse.Hardware with { IsCore = coreOptions.IsAsked(call) });
        if (coreOptions.Read(call, decoder, codeOptions.Matrix, names) is { } design)
        {
            DecoderCore core = path is null
                ? ((CoreDesign)design.For(device, call.Cancellation)).Create()
                : throw new InputException(
                    "a core is proved as it is generated, so it takes no --netlist. "
                        + "Its testbench checks a file that claims to be it."
                );
            return ($"{core.Title}, against its model", CoreProof.Prove(core, options, call.Cancellation), core.Warnings);
        }

        LdpcCode code = names is [_] ? codeOptions.Load(call) : throw new InputException(DesignOptions.SeveralCodes(names));
        decoder = decoder.For(code);
        SoftOptionSet.RecordNumbers(call, decoder);
        DecoderProof.RequireSolver();
        DecoderProof.RequireMemory(code, decoder);
        Netlist netlist = NetlistOf(new DecoderDesign(code, decoder, InTestbed: false));
        string subject = path
            ?? $"The {(decoder.Ways.IsAuto ? "placement-split" : decoder.Ways != 0 ? $"{decoder.Ways}-way" : "regular")} "
                + $"decoder, mapped for {device.Name},";
        return (
            $"{subject} against {decoder.Algorithm.Title} on {code.Name}",
            DecoderProof.Prove(code, decoder, netlist, options, call.Cancellation),
            netlist.Warnings
        );

        Netlist NetlistOf(Design design)
        {
            if (path is not null)
            {
                return NetlistFile.Read([path], hdl.Read(call), call.Cancellation);
            }

            Netlist built = design.For(device, call.Cancellation).Build(call.Cancellation);
            return Mapper.Map(built, device, new() { Optimize = design.IsOptimized }, call.Cancellation).Netlist;
        }
    }
}
