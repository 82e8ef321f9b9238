using GateSim.Ldpc;
using GateSim.Ldpc.Codes;

namespace GateSim.Cli.Options;

/// <summary>What a decoder is wanted for, which sets the defaults of its numbers.</summary>
/// <param name="IsGaussian">Whether it receives log-likelihood ratios.</param>
/// <param name="IsHardware">Whether it is built as a netlist.</param>
internal readonly record struct DecoderUse(bool IsGaussian, bool IsHardware)
{
    public static DecoderUse Hardware => new(IsGaussian: true, IsHardware: true);

    /// <summary>Whether it is to be a core, which makes a min-sum layered unless it is told otherwise.</summary>
    public bool IsCore { get; init; }
}

/// <summary>The schedule, precision and numbers of sum-product and the min-sums.</summary>
internal sealed class SoftOptionSet(Syntax syntax, bool takesLists)
{
    public const string Topic = "For a soft decoder, whose messages say how sure they are:";
    private static readonly MinSumOptions Defaults = new();

    /// <summary>What the results of hard-decision decoders have always recorded for the options that they do not read.</summary>
    private static readonly MinSumOptions Unread = new()
    {
        MessageBits = 4,
        PosteriorBits = 6,
        ChannelGain = 2,
    };

    private readonly bool takesLists = takesLists;
    private readonly EnumOption<Schedule> schedule = new(
        syntax,
        OptionName.Schedule,
        $"Update all checks at once (flooding) or one after another (layered){OrBoth(takesLists)} "
            + "[default: flooding, but layered in a core]"
    );
    private readonly EnumOption<PointFormat> precision = new(
        syntax,
        OptionName.Precision,
        $"Use fixed or floating point{OrBoth(takesLists)} [default: fixed with a width, in hardware and for min-sum with --alpha]"
    );
    private readonly NumberList<double> scale = new(
        syntax,
        OptionName.Scale,
        "S",
        $"What nms multiplies a magnitude by [default: about {Defaults.Scale}, to suit the code]",
        takesLists
    );
    private readonly NumberList<double> offset = new(
        syntax,
        OptionName.Offset,
        "O",
        "What oms takes from a magnitude: an LLR, or in fixed point whole steps "
            + $"[default: an LLR of {Defaults.LlrOffset}, or less to suit the code]",
        takesLists
    );
    private readonly NumberList<int> messageBits = new(
        syntax,
        OptionName.MessageBits,
        "B",
        $"Fixed point: the bits of a message [default: {Defaults.MessageBits}, or one more if the code needs it]",
        takesLists
    );
    private readonly NumberList<int> posteriorBits = new(
        syntax,
        OptionName.PosteriorBits,
        "B",
        "Fixed point: the bits of a posterior, which is the sum of a bit's messages [default: 2 or 3 more]",
        takesLists
    );
    private readonly Option<int?> channelBits = syntax.Number<int>(
        OptionName.ChannelBits,
        "B",
        "Fixed point: the bits of a received LLR [default: as many as --channel-limit needs]"
    );
    private readonly Option<int?> channelLimit = syntax.Number<int>(
        OptionName.ChannelLimit,
        "STEPS",
        "Fixed point: where a received LLR saturates [default: below a check's strongest reply, or all of --channel-bits]"
    );
    private readonly NumberList<double> llrGain = new(
        syntax,
        OptionName.LlrGain,
        "G",
        "Fixed point: the steps in one unit of LLR [default: to suit the code and the widths]",
        takesLists
    );
    private readonly Option<int?> channelGain = syntax.Number<int>(
        "--channel-gain",
        "G",
        "Fixed point: the magnitude of a bit from the binary symmetric channel [default: that channel's LLR, in steps]"
    );

    private enum PointFormat
    {
        Float,
        Fixed,
    }

    public NumberList<int> Parallelism { get; } =
        new(
            syntax,
            OptionName.Parallelism,
            "P",
            "The checks that a layered core updates at once [default: a divisor of the circulant's size, up to 81]",
            takesLists
        );

    public Option[] All { get; } = syntax.Options;

    /// <summary>A decoder with the numbers that its hardware has for some codes. They are all recorded.</summary>
    public static DecoderOptions Suit(Invocation call, DecoderOptions asked, params LdpcCode[] codes)
    {
        DecoderOptions decoder = asked.For(codes);
        if (!decoder.Algorithm.IsBeliefPropagation)
        {
            return decoder;
        }

        MinSumOptions format = decoder.MinSum;
        call.Recorded["message_bits"] = format.MessageBits;
        call.Recorded["posterior_bits"] = format.PosteriorBits;
        call.Recorded["channel_bits"] = format.ChannelBits;
        call.Recorded["channel_limit"] = format.ChannelLimit;
        call.Recorded["llr_gain"] = format.LlrGain;
        if (decoder.Algorithm == DecoderAlgorithm.NormalizedMinSum)
        {
            call.Recorded["scale"] = format.Scale;
        }
        else if (decoder.Algorithm == DecoderAlgorithm.OffsetMinSum)
        {
            call.Recorded["offset"] = format.Offset;
        }

        return decoder;
    }

    /// <summary>A decoder in every combination of the values that mean something to it.</summary>
    public IEnumerable<DecoderOptions> Vary(Invocation call, DecoderOptions decoder, DecoderUse use)
    {
        if (!decoder.Algorithm.IsBeliefPropagation)
        {
            return [decoder];
        }

        bool hasLanes = call.IsGiven(Parallelism);
        bool isLayered = (use.IsCore || hasLanes) && !call.IsGiven(schedule);
        return from order in isLayered ? [schedule.Read(call, Schedule.Layered)] : schedule.ReadAll(call, takesLists)
            from lanes in order == Schedule.Layered && use.IsHardware && hasLanes ? Parallelism.Read(call) : [null]
            from numbers in Precisions(call, decoder.Algorithm, use)
            from format in numbers == Precision.FloatingPoint ? [Defaults] : Formats(call, use)
            from corrected in Corrections(call, decoder.Algorithm, format, numbers != Precision.FloatingPoint)
            select decoder with
            {
                Schedule = order,
                Parallelism = lanes,
                Precision = numbers,
                MinSum = corrected,
            };
    }

    /// <summary>
    /// Records the width and the scale where all decoders of a study have come to the same. Results on the binary symmetric
    /// channel have three more options, whatever the decoder. A width is left out where it would turn floating point into fixed
    /// when the command is given again.
    /// </summary>
    public void RecordFormat(Invocation call, IReadOnlyList<DecoderOptions> decoders, bool isSymmetric)
    {
        MinSumOptions[] formats = [.. decoders.Where(decoder => decoder.Algorithm.IsSoft).Select(decoder => decoder.MinSum)];
        Record(scale, Of(DecoderAlgorithm.NormalizedMinSum).Select(format => (double?)format.Scale));
        if (decoders.Any(decoder => decoder.Precision == Precision.FloatingPoint))
        {
            return;
        }

        formats = isSymmetric && formats is [] ? [Unread] : formats;
        Record(messageBits, formats.Select(format => (int?)format.MessageBits));
        if (isSymmetric)
        {
            Record(posteriorBits, formats.Select(format => (int?)format.PosteriorBits));
            Record(channelGain, formats.Select(format => format == Unread ? format.ChannelGain : (int?)null));
            Record(offset, Of(DecoderAlgorithm.OffsetMinSum).DefaultIfEmpty(Unread).Select(format => (int?)format.Offset));
        }

        IEnumerable<MinSumOptions> Of(DecoderAlgorithm algorithm) =>
            decoders.Where(decoder => decoder.Algorithm == algorithm).Select(decoder => decoder.MinSum);

        void Record<T>(Option option, IEnumerable<T> values)
        {
            if (!call.HasRecorded(option) && values.Distinct().ToArray() is [var only])
            {
                call.Record(option, only);
            }
        }
    }

    private static string OrBoth(bool takesLists) => takesLists ? ", or both as a list" : "";

    /// <summary>Null is the fixed point that min-sum has on the binary symmetric channel.</summary>
    private IEnumerable<Precision?> Precisions(Invocation call, DecoderAlgorithm algorithm, DecoderUse use)
    {
        bool isFixedByDefault = !use.IsGaussian && algorithm != DecoderAlgorithm.SumProduct;
        bool hasWidth = new Option[] { messageBits, posteriorBits, channelBits, channelLimit, llrGain }.Any(call.IsGiven);
        PointFormat usual = isFixedByDefault || hasWidth || use.IsHardware ? PointFormat.Fixed : PointFormat.Float;
        PointFormat[] kinds = call.IsGiven(precision) ? precision.ReadAll(call, takesLists) : [usual];
        Precision? fixedPoint = isFixedByDefault ? null : Precision.FixedPoint;
        return kinds.Select(kind => kind == PointFormat.Float ? Precision.FloatingPoint : fixedPoint);
    }

    /// <summary>Only what is given is set. The rest is chosen once the code is known.</summary>
    private IEnumerable<MinSumOptions> Formats(Invocation call, DecoderUse use) =>
        from bits in messageBits.Read(call)
        from gain in llrGain.Read(call)
        from wide in posteriorBits.Read(call)
        let ofBit = use is { IsGaussian: true, IsHardware: false } ? null : call.Read(channelGain)
        let open = new MinSumOptions
        {
            ChannelBits = call.Read(channelBits),
            ChannelLimit = call.Read(channelLimit),
            LlrGain = gain,
        }

        let withMessages = bits is null ? open : open with { MessageBits = bits.Value }
        let withPosteriors = wide is null ? withMessages : withMessages with { PosteriorBits = wide.Value }
        select ofBit is null ? withPosteriors : withPosteriors with { ChannelGain = ofBit.Value };

    private IEnumerable<MinSumOptions> Corrections(
        Invocation call,
        DecoderAlgorithm algorithm,
        MinSumOptions format,
        bool isFixed
    )
    {
        if (algorithm == DecoderAlgorithm.NormalizedMinSum)
        {
            return scale.ReadGiven(call).Select(given => format with { Scale = given }).DefaultIfEmpty(format);
        }

        return algorithm == DecoderAlgorithm.OffsetMinSum
            ? offset.ReadGiven(call).Select(WithOffset).DefaultIfEmpty(format)
            : [format];

        MinSumOptions WithOffset(double given) =>
            !isFixed ? format with { LlrOffset = given }
            : double.IsInteger(given) ? format with { Offset = int.CreateSaturating(given) }
            : throw new InputException($"in fixed point --offset counts whole steps, so it cannot be {given}.");
    }
}
