using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;

namespace GateSim.Cli.Options;

/// <summary>The options that make a decoder a core with streams. A layered decoder is one without being asked.</summary>
internal sealed class CoreOptionSet
{
    private readonly Option<bool>? flag;
    private readonly Option<string?>? name;
    private readonly Option<int?> streamWidth;

    /// <param name="syntax">Gets the options.</param>
    /// <param name="verb">What the command does with a core, or null if it writes one.</param>
    public CoreOptionSet(Syntax syntax, string? verb = null)
    {
        Syntax own = syntax.Under(Syntax.OwnTopic);
        if (verb is null)
        {
            Folder = own.Text(
                OptionName.Core,
                "DIR",
                "Write a core with its testbench, constraints and data sheet into this folder"
            );
            name = own.Text(OptionName.Name, "NAME", "The name of a core's top module [default: as in nms_decoder]");
        }
        else
        {
            flag = own.Flag(OptionName.Core, $"{verb} the core that 'build --core' writes, with its streams");
        }

        streamWidth = own.Number<int>(
            OptionName.StreamWidth,
            "BITS",
            "The bits in a beat of a fully parallel core [default: 64]"
        );
        All = own.Options;
    }

    public Option[] All { get; }

    /// <summary>The option that asks for a core, in the command that writes one.</summary>
    public Option<string?>? Folder { get; }

    public bool IsAsked(Invocation call) => flag is null ? call.IsGiven(Folder!) : call.ReadIfGiven(flag);

    /// <summary>The core of some codes, or null if the decoder is to stand bare.</summary>
    public CoreDesign? Read(Invocation call, DecoderOptions decoder, MatrixOptionSet matrix, string[] codes)
    {
        if (!decoder.IsLayered && !IsAsked(call))
        {
            return null;
        }

        LdpcCode[] loaded = Array.ConvertAll(codes, code => matrix.Load(call, code));
        DecoderOptions suited = SoftOptionSet.Suit(call, decoder, loaded);
        var options = new CoreOptions { Name = name is null ? null : call.Read(name), StreamWidth = call.Read(streamWidth) };
        return new(loaded, suited, options);
    }
}
