using GateSim.Cli.Options;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;

namespace GateSim.Cli.Commands;

internal sealed class FerCommand : PlanningCommand
{
    private readonly CodeOptions code;
    private readonly DecoderOptionSet decoders;
    private readonly RateMatchingOptionSet rateMatching;
    private readonly NumberList<double> alphas = new(OptionName.Alpha, "A", "Use a channel that flips each bit with this chance");
    private readonly NumberList<double> ebN0 = new(
        OptionName.EbN0,
        "DB",
        "Use a channel with Gaussian noise and BPSK, at this Eb/N0 in dB"
    );
    private readonly Option<double?> targetFer = Numbers.Option<double>(
        OptionName.TargetFer,
        "F",
        "End each curve once it is below this rate, and say where it crossed"
    );
    private readonly Choice<CountedBits> count = new(
        OptionName.Count,
        "Whether the whole word must be right, or only its information bits [default: word]"
    );
    private readonly Option<long?> minFailures = Numbers.Option<long>(
        "--min-failures",
        "COUNT",
        "End a point at this many failures. 0 runs all of --max-frames [default: 100]"
    );
    private readonly Option<long?> maxFrames = Numbers.Option<long>(
        "--max-frames",
        "COUNT",
        "End a point after this many frames at the latest [default: no limit]"
    );
    private readonly Choice<EngineKind> engine = new(
        "--engine",
        "What decodes: the fast kernel, or to check it the plain model or the simulated netlist [default: fast]"
    );
    private readonly Choice<Codewords> codewords = new(
        "--codewords",
        "Send the all-zero word, or random codewords [default: zero]"
    );

    public FerCommand()
        : base(
            "fer",
            "Measure a decoder's frame error rate (FER) and bit error rate on a noisy channel.",
            "wifi-648-r12 --decoder pgab,nms,spa --ebn0 1:8:0.5 --target-fer 1e-3"
        )
    {
        code = new CodeOptions(this);
        Array.ForEach<Option>([alphas, ebN0, targetFer, minFailures, maxFrames, count, engine, codewords], Add);
        decoders = new DecoderOptionSet(this, [OptionName.Probability, OptionName.SwitchIteration]);
        rateMatching = new RateMatchingOptionSet(this);
        AddRunOptions();
    }

    protected override Study Plan(Invocation call, Shard part)
    {
        var use = new DecoderUse(call.IsGiven(ebN0), engine.Read(call) == EngineKind.Netlist);
        if (use.IsGaussian == call.IsGiven(alphas))
        {
            throw new InputException("fer needs one channel: give either --alpha LIST or --ebn0 LIST.");
        }

        var plan = new ErrorRatePlan
        {
            Code = Load(call, use),
            Decoders = decoders.ReadAll(call, use),
            Alphas = use.IsGaussian ? [] : [.. alphas.Read(call).OfType<double>()],
            EbN0Db = use.IsGaussian ? [.. ebN0.Read(call).OfType<double>()] : [],
            TargetFer = call.Read(targetFer),
            Counted = count.Read(call),
            MinFailures = call.Read(minFailures, 100),
            MaxFrames = call.Read(maxFrames),
            Engine = engine.Read(call),
            Codewords = codewords.Read(call),
        };
        var study = new ErrorRateStudy(plan) { Shard = part, Request = call.Recorded };
        decoders.Soft.RecordFormat(call, study.Plan.Decoders, isSymmetric: !use.IsGaussian);
        return study;
    }

    private LdpcCode Load(Invocation call, DecoderUse use)
    {
        if (use.IsGaussian)
        {
            return rateMatching.Apply(call, code.Load(call));
        }

        if (rateMatching.All.FirstOrDefault(call.IsGiven) is { } option)
        {
            throw new InputException($"{option.Name} needs --ebn0: the binary symmetric channel sends every bit once.");
        }

        LdpcCode whole = code.Load(call);
        if (whole.PuncturedCount > 0)
        {
            call.Warn([
                $"With --alpha the code's {whole.PuncturedCount:N0} punctured bits are sent like any other, "
                    + "so these are the rates of the whole matrix.",
            ]);
        }

        return whole;
    }
}
