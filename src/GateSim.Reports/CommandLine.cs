using GateSim.Ldpc;
using GateSim.Reports.ErrorRates;

namespace GateSim.Reports;

/// <summary>The commands that a report suggests.</summary>
internal static class CommandLine
{
    /// <summary>A command on a code and its decoder, with every option of theirs that is not the default.</summary>
    public static string Of(string command, string code, JsonObject request, DecoderOptions decoder, params string[] more)
    {
        var standard = new DecoderOptions { Algorithm = decoder.Algorithm };
        (string Name, object? Value, object? Standard)[] options =
        [
            ("--circulant", request["circulant"], null),
            ("--format", request["format"], null),
            ("--index-base", request["index_base"], null),
            ("--variable", request["variable"], null),
            ("--decoder", decoder.Algorithm, null),
            ("--schedule", Spelling.Kebab(decoder.Schedule), Spelling.Kebab(standard.Schedule)),
            ("--max-iterations", decoder.MaxIterations, standard.MaxIterations),
            ("--probability", decoder.EffectiveProbability, standard.EffectiveProbability),
            ("--switch-iteration", decoder.SwitchIteration, standard.SwitchIteration),
            ("--random-share", decoder.RandomShare, standard.RandomShare),
            ("--seed", decoder.Seed, standard.Seed),
        ];
        string[] transposed = (bool?)request["transpose"] == true ? ["--transpose"] : [];
        return Shell.Command(["gatesim", command, code, .. transposed, .. Given(options), .. NumbersOf(decoder), .. more]);
    }

    /// <summary>The options that give the hardware of a soft decoder its numbers, where those are not the default.</summary>
    public static IEnumerable<string> NumbersOf(DecoderOptions decoder)
    {
        MinSumOptions format = decoder.MinSum;
        DecoderOptions usual = decoder with
        {
            MinSum = MinSumOptions.ForGaussianChannel(format.MessageBits, format.ChannelBits, format.LlrGain),
        };
        return Given(
            decoder.Algorithm.IsBeliefPropagation
                ?
                [
                    ("--message-bits", format.MessageBits, new MinSumOptions().MessageBits),
                    ("--posterior-bits", format.PosteriorBits, usual.MinSum.PosteriorBits),
                    ("--channel-bits", format.ChannelBits, null),
                    ("--llr-gain", format.LlrGain, null),
                    ("--scale", Setting.ScaleOf(decoder), Setting.ScaleOf(usual)),
                    ("--offset", Setting.OffsetOf(decoder), Setting.OffsetOf(usual)),
                ]
                : []
        );
    }

    private static IEnumerable<string> Given((string Name, object? Value, object? Standard)[] options) =>
        options
            .Where(option => !Equals(option.Value, option.Standard))
            .SelectMany(option => new[] { option.Name, FormattableString.Invariant($"{option.Value}") });
}
