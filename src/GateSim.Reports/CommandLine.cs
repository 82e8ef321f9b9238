using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Reports.ErrorRates;

namespace GateSim.Reports;

/// <summary>The commands that a report suggests.</summary>
internal static class CommandLine
{
    /// <summary>
    /// A command on a code and its decoder, with every option of theirs that is not the default, but for <see cref="NumbersOf"/>.
    /// </summary>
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
        return Shell.Command(["gatesim", command, code, .. transposed, .. Given(options), .. more]);
    }

    /// <summary>
    /// The options that give the hardware of a soft decoder its numbers, where those are not what the code would get. One default
    /// follows from another, so they are added one at a time until all numbers are right.
    /// </summary>
    public static IEnumerable<string> NumbersOf(DecoderOptions decoder, LdpcCode code)
    {
        if (!decoder.Algorithm.IsBeliefPropagation)
        {
            return [];
        }

        decoder = decoder.For(code);
        MinSumOptions format = decoder.MinSum;
        (string Name, Func<DecoderOptions, object?> Value, Func<MinSumOptions, MinSumOptions> Give)[] numbers =
        [
            ("--message-bits", other => other.MinSum.MessageBits, other => other with { MessageBits = format.MessageBits }),
            ("--scale", other => Setting.ScaleOf(other), other => other with { Scale = format.Scale }),
            ("--channel-bits", other => other.MinSum.ChannelBits, other => other with { ChannelBits = format.ChannelBits }),
            ("--channel-limit", other => other.MinSum.ChannelLimit, other => other with { ChannelLimit = format.ChannelLimit }),
            ("--llr-gain", other => other.MinSum.LlrGain, other => other with { LlrGain = format.LlrGain }),
            ("--offset", other => Setting.OffsetOf(other), other => other with { Offset = format.Offset }),
            (
                "--posterior-bits",
                other => other.MinSum.PosteriorBits,
                other => other with { PosteriorBits = format.PosteriorBits }
            ),
        ];
        List<string> words = [];
        DecoderOptions given = decoder with { MinSum = new() };
        while (FirstWrong(given.For(code)) is >= 0 and int wrong)
        {
            given = given with { MinSum = numbers[wrong].Give(given.MinSum) };
            words.AddRange(numbers[wrong].Name, FormattableString.Invariant($"{numbers[wrong].Value(decoder)}"));
        }

        return words;

        int FirstWrong(DecoderOptions suited) =>
            Array.FindIndex(numbers, number => !Equals(number.Value(suited), number.Value(decoder)));
    }

    private static IEnumerable<string> Given((string Name, object? Value, object? Standard)[] options) =>
        options
            .Where(option => !Equals(option.Value, option.Standard))
            .SelectMany(option => new[] { option.Name, FormattableString.Invariant($"{option.Value}") });
}
