using GateSim.Ldpc.Codes;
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
        string correction =
            decoder.Algorithm == DecoderAlgorithm.NormalizedMinSum ? Invariant($", scale {format.Scale}")
            : decoder.Algorithm == DecoderAlgorithm.OffsetMinSum ? Invariant($", offset {format.Offset}")
            : "";
        foreach ((int number, LdpcCode code) in core.Codes.Index())
        {
            yield return (core.Codes.Length == 1 ? "Code" : Invariant($"Code {number}"), Describe(code));
        }

        yield return (
            "Decoder",
            Invariant($"{decoder.Algorithm.Title}{correction}{decoder.Variant}, at most {decoder.MaxIterations} iterations")
                + (decoder.HasCoreOnly ? Invariant($", layered, {core.Lanes} checks at once") : "")
        );
        if (decoder.HasCoreOnly)
        {
            yield return (
                "Numbers",
                Invariant(
                    $"{decoder.ChannelBits} bits received, {format.MessageBits} in a message, {format.PosteriorBits} in a posterior; "
                )
                    + Invariant($"a log-likelihood ratio of 1 is received as {format.EffectiveLlrGain}")
                    + (format.IsChannelClipped ? Invariant($", and ratios are clipped at {format.LargestReceived}") : "")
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
