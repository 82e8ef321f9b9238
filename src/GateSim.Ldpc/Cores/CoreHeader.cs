using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Rules;
using static System.FormattableString;

namespace GateSim.Ldpc.Cores;

/// <summary>What each file of a core says of it at the top.</summary>
internal static class CoreHeader
{
    public static IEnumerable<string> Of(DecoderCore core, string? command) =>
        [
            $"Part of {core.Name}, an LDPC decoder core made by GateSim "
                + $"{typeof(DecoderCore).Assembly.GetName().Version!.ToString(3)}.",
            "",
            .. Options(core).Select(option => Line(option.Label, option.Value)),
            .. command is null ? Array.Empty<string>() : [Line("Command", command)],
        ];

    /// <summary>Everything that decides what the core computes.</summary>
    public static IEnumerable<(string Label, string Value)> Options(DecoderCore core)
    {
        DecoderOptions decoder = core.Decoder;
        MinSumOptions format = core.Decoder.MinSum;
        string correction = decoder.Algorithm switch
        {
            var scaled when scaled == DecoderAlgorithm.NormalizedMinSum => Invariant($", scale {format.Scale}"),
            var offset when offset == DecoderAlgorithm.OffsetMinSum => Invariant($", offset {format.Offset}"),
            _ => "",
        };
        foreach ((int number, LdpcCode code) in core.Codes.Index())
        {
            yield return (core.Codes.Length == 1 ? "Code" : Invariant($"Code {number}"), Describe(code));
        }

        yield return (
            "Decoder",
            Invariant($"{decoder.Algorithm.Title}{correction}{decoder.Variant}, at most {decoder.MaxIterations} iterations")
                + (decoder.IsLayered ? Invariant($", layered, {core.Lanes} checks at once") : "")
        );
        if (decoder.Algorithm.IsSoft)
        {
            string widths = decoder.Algorithm.IsOwn
                ? ""
                : Invariant($", {format.MessageBits} in a message, {format.PosteriorBits} in a posterior");
            MinSumOptions channel = decoder.Algorithm.IsOwn ? RuleFamily.ChannelOf(decoder) : format;
            yield return (
                "Numbers",
                Invariant($"{decoder.ChannelBits} bits received{widths}; ")
                    + Invariant($"a log-likelihood ratio of 1 is received as {channel.EffectiveLlrGain}")
                    + (channel.IsChannelClipped ? Invariant($", and ratios are clipped at {channel.LargestReceived}") : "")
            );
        }

        if (decoder.EffectiveProbability is { } probability)
        {
            yield return (
                "Random",
                Invariant($"probability {probability}, used from iteration {decoder.FirstRandomIteration}, seed {decoder.Seed}")
                    + (decoder.RandomShare > 1 ? Invariant($", each bit shared by {decoder.RandomShare} variables") : "")
            );
        }
    }

    private static string Describe(LdpcCode code) => Invariant($"{code.Name}, {code.Length} bits and {code.CheckCount} checks");

    private static string Line(string label, string value) => $"{$"{label}:", -9}{value}";
}
