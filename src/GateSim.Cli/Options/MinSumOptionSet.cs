using GateSim.Ldpc;

namespace GateSim.Cli.Options;

/// <summary>The number formats of the min-sum baselines.</summary>
internal sealed class MinSumOptionSet
{
    private static readonly MinSumOptions Defaults = new();

    private readonly Option<int?> messageBits = Numbers.Option<int>(
        "--message-bits",
        "B",
        $"Min-sum: the bits of a message [default: {Defaults.MessageBits}]"
    );
    private readonly Option<int?> posteriorBits = Numbers.Option<int>(
        "--posterior-bits",
        "B",
        $"Min-sum: the bits of a posterior [default: {Defaults.PosteriorBits}]"
    );
    private readonly Option<int?> channelGain = Numbers.Option<int>(
        "--channel-gain",
        "G",
        $"Min-sum: the magnitude of a received bit [default: {Defaults.ChannelGain}]"
    );
    private readonly Option<int?> offset = Numbers.Option<int>(
        "--offset",
        "O",
        $"Offset min-sum: what a check takes from a magnitude [default: {Defaults.Offset}]"
    );

    public MinSumOptionSet(Command command) =>
        Array.ForEach<Option>([messageBits, posteriorBits, channelGain, offset], command.Add);

    public MinSumOptions Read(Invocation call) =>
        new()
        {
            MessageBits = call.Read(messageBits, Defaults.MessageBits),
            PosteriorBits = call.Read(posteriorBits, Defaults.PosteriorBits),
            ChannelGain = call.Read(channelGain, Defaults.ChannelGain),
            Offset = call.Read(offset, Defaults.Offset),
        };
}
