using GateSim.Cli.Options;
using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Formats;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed class VerifyCommand : ProofCommand
{
    private readonly CodeOptions codeOptions;
    private readonly DecoderOptionSet decoderOptions;
    private readonly FileOption netlistPath = new(
        "--netlist",
        "Prove this file, written by build with the same decoder options and seed"
    );
    private readonly DeviceOption deviceOption = new();
    private readonly SpeedGradeOption speedGrade = new();

    public VerifyCommand()
        : base(
            "verify",
            "Prove the mapped decoder, or a file that claims to be it, against the algorithm.",
            "array-2212 --decoder pgab --ways 4"
        )
    {
        codeOptions = new CodeOptions(this);
        decoderOptions = new DecoderOptionSet(this);
        Add(netlistPath);
        Add(deviceOption);
        Add(speedGrade);
    }

    protected override (string Title, ProofResult Result, ImmutableArray<string> Warnings) Prove(
        Invocation call,
        ProofOptions options
    )
    {
        DecoderOptions decoder = decoderOptions.Read(call, RandomSource.Lfsr);
        Device device = speedGrade.Apply(call, deviceOption.Load(call));
        LdpcCode code = codeOptions.Load(call);
        string? path = call.Read(netlistPath);
        Netlist netlist = path is null
            ? Mapper
                .Map(
                    DecoderHardware.Build(code, AutoWays.Resolve(code, decoder, device, call.Cancellation)),
                    device,
                    cancellation: call.Cancellation
                )
                .Netlist
            : NetlistFile.Read([path], new HdlOptions(), call.Cancellation);
        string subject = path
            ?? $"The {(decoder.AutoWays ? "placement-split" : decoder.Ways > 0 ? $"{decoder.Ways}-way" : "regular")} decoder, mapped for {device.Name},";
        return (
            $"{subject} against {decoder.Algorithm.Title} on {code.Name}",
            DecoderProof.Prove(code, decoder, netlist, options, call.Cancellation),
            netlist.Warnings
        );
    }
}
