using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Testbeds;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Options;

/// <summary>What a command works on.</summary>
internal abstract record Design
{
    public abstract string Title { get; }

    public abstract Netlist Build();
}

internal sealed record NetlistDesign(string Source) : Design
{
    public override string Title => Path.GetFileName(Source);

    public override Netlist Build() => NetlistFile.Read(Source);
}

internal sealed record DecoderDesign(LdpcCode Code, DecoderOptions Decoder, bool InTestbed) : Design
{
    public override string Title => Decoder.Describe(Code, InTestbed);

    public override Netlist Build() => InTestbed ? Testbed.Build(Code, Decoder) : DecoderHardware.Build(Code, Decoder);
}

/// <summary>The argument that names a design, with the options that shape a decoder.</summary>
internal sealed class DesignOptions
{
    private readonly CodeOptions code;
    private readonly DecoderOptionSet decoder;

    public DesignOptions(Command command, string name = "DESIGN")
    {
        (code, decoder) = (new(command, name, "; or a BLIF or AIGER file"), new(command));
        command.Add(Testbed);
    }

    public Option<bool> Testbed { get; } = NewTestbedOption();

    public static Option<bool> NewTestbedOption() =>
        new("--testbed") { Description = "Wrap the decoder so that it measures its own error rate" };

    public Design Load(Invocation call) =>
        NetlistFile.IsNetlist(code.NameIn(call))
            ? AsNetlist(call)
            : new DecoderDesign(
                Decoder: decoder.Read(call, RandomSource.Lfsr),
                Code: code.Load(call),
                InTestbed: call.Read(Testbed)
            );

    public NetlistDesign AsNetlist(Invocation call) =>
        decoder.All.Append(Testbed).FirstOrDefault(call.IsGiven) is { } option
            ? throw new InputException(code.NameIn(call), null, $"this is a netlist, and {option.Name} applies only to a code.")
            : new NetlistDesign(code.NameIn(call));

    public string NameIn(Invocation call) => code.NameIn(call);
}
