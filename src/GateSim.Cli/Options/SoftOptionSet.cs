using GateSim.Ldpc;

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
internal sealed class SoftOptionSet
{
    private static readonly MinSumOptions Defaults = new();

    private readonly bool takesLists;
    private readonly Choice<Schedule> schedule;
    private readonly Choice<Arithmetic> precision;
    private readonly NumberList<int> parallelism;
    private readonly NumberList<double> scale;
    private readonly NumberList<double> offset;
    private readonly NumberList<int> messageBits;
    private readonly NumberList<int> posteriorBits;
    private readonly NumberList<double> llrGain;
    private readonly Option<int?> channelBits = Numbers.Option<int>(
        "--channel-bits",
        "B",
        "Fixed point: the bits of a received LLR [default: those of a message]"
    );
    private readonly Option<int?> channelGain = Numbers.Option<int>(
        "--channel-gain",
        "G",
        $"Fixed point: the magnitude of a bit from the binary symmetric channel [default: {Defaults.ChannelGain}]"
    );

    public SoftOptionSet(bool takesLists)
    {
        this.takesLists = takesLists;
        string orList = takesLists ? ", or both as a list" : "";
        schedule = new(
            "--schedule",
            $"Update all checks at once (flooding) or one after another (layered){orList} [default: flooding, but layered in a core]"
        );
        precision = new(
            "--precision",
            $"Use fixed or floating point{orList} [default: fixed with a width, in hardware and for min-sum with --alpha]"
        );
        parallelism = new(
            "--parallelism",
            "P",
            "The checks that a layered core updates at once [default: a divisor of the circulant's size, up to 81]",
            takesLists
        );
        scale = new("--scale", "S", $"What nms multiplies a magnitude by [default: {Defaults.Scale}]", takesLists);
        offset = new(
            "--offset",
            "O",
            $"What oms takes from a magnitude: an LLR, or in fixed point whole steps [default: {Defaults.LlrOffset}, or at least a step]",
            takesLists
        );
        messageBits = new(
            "--message-bits",
            "B",
            $"Fixed point: the bits of a message [default: {Defaults.MessageBits}]",
            takesLists
        );
        posteriorBits = new(
            "--posterior-bits",
            "B",
            "Fixed point: the bits of a posterior, which is the sum of a bit's messages [default: 2 more; for min-sum with --alpha, 6 if that holds a message]",
            takesLists
        );
        llrGain = new(
            "--llr-gain",
            "G",
            "Fixed point: the steps in one unit of LLR [default: 1 up to 4 bits, 2 up to 6, 4 up to 8, and so on]",
            takesLists
        );
    }

    private enum Arithmetic
    {
        Float,
        Fixed,
    }

    public Option[] All =>
        [schedule, precision, scale, offset, messageBits, posteriorBits, channelBits, llrGain, channelGain, parallelism];

    public Option Parallelism => parallelism;

    /// <summary>A decoder in every combination of the values that mean something to it.</summary>
    public IEnumerable<DecoderOptions> Vary(Invocation call, DecoderOptions decoder, DecoderUse use) =>
        decoder.Algorithm.IsBeliefPropagation
            ? from order in (use.IsCore || call.IsGiven(parallelism)) && !call.IsGiven(schedule)
                ? [schedule.Read(call, Schedule.Layered)]
                : schedule.ReadAll(call, takesLists)
              from lanes in order == Schedule.Layered && use.IsHardware && call.IsGiven(parallelism)
                  ? parallelism.Read(call)
                  : [null]
              from numbers in Precisions(call, decoder.Algorithm, use)
              from format in numbers == Precision.FloatingPoint ? [Defaults] : Formats(call, use, decoder.Algorithm)
              from corrected in Corrections(call, decoder.Algorithm, format, numbers != Precision.FloatingPoint)
              select decoder with
              {
                  Schedule = order,
                  Parallelism = lanes,
                  Precision = numbers,
                  MinSum = corrected,
              }
            : [decoder];

    /// <summary>
    /// Results on the binary symmetric channel have these four options whatever the decoder. They are left out where a width would
    /// turn floating point into fixed when the command is given again.
    /// </summary>
    public void RecordFormat(Invocation call, ImmutableArray<DecoderOptions> decoders)
    {
        if (decoders.Any(decoder => decoder.Precision == Precision.FloatingPoint))
        {
            return;
        }

        MinSumOptions[] formats =
        [
            .. decoders.Where(decoder => decoder.Algorithm.IsSoft).Select(decoder => decoder.MinSum).DefaultIfEmpty(Defaults),
        ];
        Record(messageBits, format => format.MessageBits);
        Record(posteriorBits, format => format.PosteriorBits);
        Record(channelGain, format => format.ChannelGain);
        Record(offset, format => format.Offset);

        void Record(Option option, Func<MinSumOptions, int> value)
        {
            if (!call.HasRecorded(option) && formats.Select(value).Distinct().ToArray() is [int only])
            {
                call.Record(option, only);
            }
        }
    }

    /// <summary>Null is the fixed point that min-sum has always had on the binary symmetric channel.</summary>
    private IEnumerable<Precision?> Precisions(Invocation call, DecoderAlgorithm algorithm, DecoderUse use)
    {
        bool isFixedByDefault = !use.IsGaussian && algorithm != DecoderAlgorithm.SumProduct;
        bool hasWidth = new Option[] { messageBits, posteriorBits, channelBits, llrGain }.Any(call.IsGiven);
        return (
            call.IsGiven(precision)
                ? precision.ReadAll(call, takesLists)
                : [isFixedByDefault || hasWidth || use.IsHardware ? Arithmetic.Fixed : Arithmetic.Float]
        ).Select(numbers =>
            numbers == Arithmetic.Float ? Precision.FloatingPoint
            : isFixedByDefault ? (Precision?)null
            : Precision.FixedPoint
        );
    }

    private IEnumerable<MinSumOptions> Formats(Invocation call, DecoderUse use, DecoderAlgorithm algorithm)
    {
        bool takesLlrs = use.IsGaussian || algorithm == DecoderAlgorithm.SumProduct;
        return from bits in messageBits.Read(call, Defaults.MessageBits).OfType<int>()
               from gain in takesLlrs ? llrGain.Read(call) : [null]
               let usual = MinSumOptions.ForGaussianChannel(bits, takesLlrs || use.IsHardware ? call.Read(channelBits) : null, gain)
               let standard = takesLlrs
                   ? usual
                   : usual with
                   {
                       PosteriorBits = bits > Defaults.PosteriorBits ? usual.PosteriorBits : Defaults.PosteriorBits,
                       Offset = Defaults.Offset,
                   }
               let gainOfABit = takesLlrs ? Math.Min(Defaults.ChannelGain, bits - 1) : Defaults.ChannelGain
               from wide in posteriorBits.Read(call)
               select standard with
               {
                   PosteriorBits = wide ?? standard.PosteriorBits,
                   ChannelGain = use is { IsGaussian: true, IsHardware: false } ? gainOfABit : call.Read(channelGain, gainOfABit),
               };
    }

    private IEnumerable<MinSumOptions> Corrections(
        Invocation call,
        DecoderAlgorithm algorithm,
        MinSumOptions format,
        bool isFixed
    ) =>
        algorithm == DecoderAlgorithm.NormalizedMinSum
            ? scale.Read(call, Defaults.Scale).Select(value => format with { Scale = value!.Value })
        : algorithm == DecoderAlgorithm.OffsetMinSum
            ? offset
                .Read(call)
                .Select(value =>
                    value is not { } given ? format
                    : !isFixed ? format with { LlrOffset = given }
                    : double.IsInteger(given) ? format with { Offset = int.CreateSaturating(given) }
                    : throw new InputException($"in fixed point --offset counts whole steps, so it cannot be {given}.")
                )
        : [format];
}
