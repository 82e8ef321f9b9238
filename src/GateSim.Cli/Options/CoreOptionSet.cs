using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;

namespace GateSim.Cli.Options;

/// <summary>The options that make a decoder a core with streams. A layered decoder is one without being asked.</summary>
internal sealed class CoreOptionSet
{
    private readonly Option asks;
    private readonly Option<string?>? name;
    private readonly Option<int?> streamWidth = Numbers.Option<int>(
        OptionName.StreamWidth,
        "BITS",
        "The bits in a beat of a hard-decision core [default: 64]"
    );

    /// <param name="command">Gets the options.</param>
    /// <param name="asks">Its option that asks for a core.</param>
    /// <param name="isNamed">Whether the core's name matters to it.</param>
    public CoreOptionSet(Command command, Option asks, bool isNamed = false)
    {
        this.asks = asks;
        name = isNamed
            ? new(OptionName.Name)
            {
                Description = "The name of a core's top module [default: as in nms_decoder]",
                HelpName = "NAME",
            }
            : null;
        Array.ForEach(All, command.Add);
    }

    public Option[] All => [.. new[] { asks, name, streamWidth }.OfType<Option>()];

    /// <summary>The option of a command that writes no core.</summary>
    public static Option<bool> Flag(string verb) =>
        new(OptionName.Core) { Description = $"{verb} the core that 'build --core' writes, with its streams" };

    public bool IsAsked(Invocation call) =>
        asks is Option<bool> flag ? call.IsGiven(flag) && call.Read(flag) : call.IsGiven(asks);

    /// <summary>The core of some codes, or null if the decoder is to stand bare.</summary>
    public CoreDesign? Read(Invocation call, DecoderOptions decoder, MatrixOptionSet matrix, string[] codes)
    {
        if (!decoder.HasCoreOnly && !IsAsked(call))
        {
            return null;
        }

        LdpcCode[] loaded = Array.ConvertAll(codes, code => matrix.Load(call, code));
        DecoderOptions suited = decoder.For(loaded);
        SoftOptionSet.RecordNumbers(call, suited);
        return new(
            loaded,
            suited,
            new CoreOptions { Name = name is null ? null : call.Read(name), StreamWidth = call.Read(streamWidth) }
        );
    }
}
