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
            (OptionName.Circulant, request["circulant"], null),
            (OptionName.Format, request["format"], null),
            (OptionName.IndexBase, request["index_base"], null),
            (OptionName.Variable, request["variable"], null),
            (OptionName.Decoder, decoder.Algorithm, null),
            (OptionName.Schedule, Spelling.Kebab(decoder.Schedule), Spelling.Kebab(standard.Schedule)),
            (OptionName.MaxIterations, decoder.MaxIterations, standard.MaxIterations),
            (OptionName.Probability, decoder.EffectiveProbability, standard.EffectiveProbability),
            (OptionName.SwitchIteration, decoder.SwitchIteration, standard.SwitchIteration),
            (OptionName.RandomShare, decoder.RandomShare, standard.RandomShare),
            (OptionName.Seed, decoder.Seed, standard.Seed),
        ];
        string[] transposed = (bool?)request["transpose"] == true ? [OptionName.Transpose] : [];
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
            (OptionName.MessageBits, other => other.MinSum.MessageBits, other => other with { MessageBits = format.MessageBits }),
            (OptionName.Scale, other => Setting.ScaleOf(other), other => other with { Scale = format.Scale }),
            (OptionName.ChannelBits, other => other.MinSum.ChannelBits, other => other with { ChannelBits = format.ChannelBits }),
            (
                OptionName.ChannelLimit,
                other => other.MinSum.ChannelLimit,
                other => other with { ChannelLimit = format.ChannelLimit }
            ),
            (OptionName.LlrGain, other => other.MinSum.LlrGain, other => other with { LlrGain = format.LlrGain }),
            (OptionName.Offset, other => Setting.OffsetOf(other), other => other with { Offset = format.Offset }),
            (
                OptionName.PosteriorBits,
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
