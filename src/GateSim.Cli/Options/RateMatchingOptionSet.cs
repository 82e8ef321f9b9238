using GateSim.Cli.Commands;
using GateSim.Ldpc.Codes;

namespace GateSim.Cli.Options;

/// <summary>The options that puncture, shorten and repeat.</summary>
internal sealed class RateMatchingOptionSet
{
    private readonly Option<int?> transmitted = Numbers.Option<int>(
        "--transmitted",
        "E",
        "Send so many bits: fewer lose the last parity bits, and more repeat the first bits"
    );
    private readonly Option<int?> shorten = Numbers.Option<int>(
        "--shorten",
        "COUNT",
        "Fix the last information bits at 0 and do not send them, as 5G's filler bits"
    );
    private readonly NumberList<int> puncture = new(
        "--puncture",
        "P",
        "Positions that are not sent, counted from 0",
        mostItems: LdpcCode.MaxDimension
    );
    private readonly Option<int?> redundancyVersion = Numbers.Option<int>(
        OptionName.RedundancyVersion,
        "0..3",
        "Where in its circular buffer a frame of 5G begins [default: 0]"
    );

    public RateMatchingOptionSet(ToolCommand command) => command.AddUnder("To send more or fewer bits than the code has:", All);

    public Option[] All => [transmitted, shorten, puncture, redundancyVersion];

    public LdpcCode Apply(Invocation call, LdpcCode code) =>
        All.Any(call.IsGiven)
            ? new RateMatching
            {
                Transmitted = call.Read(transmitted),
                Shortened = call.Read(shorten, 0),
                Punctured = [.. puncture.Read(call).OfType<int>()],
                RedundancyVersion = call.Read(redundancyVersion, 0),
            }.Apply(code)
            : code;
}
