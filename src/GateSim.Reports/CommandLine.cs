using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Studies.Designs;

namespace GateSim.Reports;

/// <summary>The commands that a report suggests.</summary>
internal static class CommandLine
{
    /// <summary>The numbers of a soft decoder, each before those whose defaults follow from it.</summary>
    private static readonly SoftNumber[] SoftNumbers =
    [
        new(
            OptionName.MessageBits,
            decoder => decoder.MinSum.MessageBits,
            (to, from) => to with { MessageBits = from.MessageBits }
        ),
        new(OptionName.Scale, decoder => decoder.ScaleInUse, (to, from) => to with { Scale = from.Scale }),
        new(
            OptionName.ChannelBits,
            decoder => decoder.MinSum.ChannelBits,
            (to, from) => to with { ChannelBits = from.ChannelBits }
        ),
        new(
            OptionName.ChannelLimit,
            decoder => decoder.MinSum.ChannelLimit,
            (to, from) => to with { ChannelLimit = from.ChannelLimit }
        ),
        new(OptionName.LlrGain, decoder => decoder.MinSum.LlrGain, (to, from) => to with { LlrGain = from.LlrGain }),
        new(OptionName.Offset, decoder => decoder.OffsetInUse, (to, from) => to with { Offset = from.Offset }),
        new(
            OptionName.PosteriorBits,
            decoder => decoder.MinSum.PosteriorBits,
            (to, from) => to with { PosteriorBits = from.PosteriorBits }
        ),
    ];

    /// <summary>A command on a code and its decoder, with their options that are no defaults and no soft numbers.</summary>
    public static string Of(string command, string code, JsonObject request, DecoderOptions decoder, params string[] more)
    {
        var standard = new DecoderOptions { Algorithm = decoder.Algorithm };
        (string Name, object? Value, object? Standard)[] options =
        [
            (OptionName.Transpose, (bool?)request["transpose"], null),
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

        IEnumerable<string> given = options
            .Where(option => !Equals(option.Value, option.Standard))
            .SelectMany(option => Words(option.Name, option.Value));
        return Shell.Command(["gatesim", command, code, .. given, .. more]);
    }

    /// <summary>The command that writes a design of a sweep. Null for a netlist, or a decoder of one's own.</summary>
    public static string? ToBuild(SweepDesign design, SweepStudy study)
    {
        DecoderOptions decoder = design.Decoder;
        if (design.Netlist is not null || decoder.Algorithm.IsOwn)
        {
            return null;
        }

        bool isCore = study.IsCore(design);
        int? grade = decoder.Ways.IsAuto || isCore ? design.Device.Value.SpeedGrade?.Grade : null;
        string[] output = isCore ? [OptionName.Core, "core"] : [OptionName.Map, "-o", "decoder.v"];
        string[] more =
        [
            .. NumbersOf(decoder, design.Code.Value),
            .. decoder.IsLayered ? Words(OptionName.Parallelism, decoder.Parallelism) : Words(OptionName.Ways, decoder.Ways),
            .. Words(OptionName.PipelineSyndrome, decoder.PipelinesSyndrome),
            .. Words(OptionName.SpeedGrade, grade > 1 ? grade : null),
            .. Words(OptionName.Testbed, study.Plan.Testbed),
            .. Words(OptionName.Device, design.Device.Name),
            .. output,
        ];
        return Of("build", design.Code.Name, study.Request, decoder, more);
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
        List<string> words = [];
        DecoderOptions given = decoder with { MinSum = new() };
        while (FirstWrong(given.For(code)) is { } number)
        {
            given = given with { MinSum = number.Copy(given.MinSum, decoder.MinSum) };
            words.AddRange(Words(number.Option, number.In(decoder)));
        }

        return words;

        SoftNumber? FirstWrong(DecoderOptions suited) =>
            Array.Find(SoftNumbers, number => number.In(suited) != number.In(decoder));
    }

    private static string[] Words(string option, object? value) =>
        value switch
        {
            null or false => [],
            true => [option],
            _ => [option, FormattableString.Invariant($"{value}")],
        };

    private sealed record SoftNumber(
        string Option,
        Func<DecoderOptions, double?> In,
        Func<MinSumOptions, MinSumOptions, MinSumOptions> Copy
    );
}
