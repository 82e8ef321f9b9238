using GateSim.Ldpc.Codes;

namespace GateSim.Cli.Options;

/// <summary>The options that puncture, shorten and repeat.</summary>
internal sealed class RateMatchingOptionSet(Syntax syntax)
{
    private readonly Option<int?> transmitted = syntax.Number<int>(
        "--transmitted",
        "E",
        "Send so many bits: fewer lose the last parity bits, and more repeat the first bits"
    );
    private readonly Option<int?> shorten = syntax.Number<int>(
        "--shorten",
        "COUNT",
        "Fix the last information bits at 0 and do not send them, as 5G's filler bits"
    );
    private readonly NumberList<int> puncture = new(syntax, "--puncture", "P", "Positions that are not sent, counted from 0")
    {
        MostItems = LdpcCode.MaxDimension,
    };
    private readonly Option<int?> redundancyVersion = syntax.Number<int>(
        OptionName.RedundancyVersion,
        "0..3",
        "Where in its circular buffer a frame of 5G begins [default: 0]"
    );

    public Option[] All { get; } = syntax.Options;

    public static RateMatchingOptionSet Of(Syntax syntax) => new(syntax.Under("To send more or fewer bits than the code has:"));

    public LdpcCode Apply(Invocation call, LdpcCode code) =>
        All.Any(call.IsGiven)
            ? new RateMatching
            {
                Transmitted = call.Read(transmitted),
                Shortened = call.Read(shorten, 0),
                Punctured = puncture.ReadGiven(call),
                RedundancyVersion = call.Read(redundancyVersion, 0),
            }.Apply(code)
            : code;
}
