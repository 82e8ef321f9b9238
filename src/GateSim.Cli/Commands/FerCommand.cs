using GateSim.Cli.Options;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;

namespace GateSim.Cli.Commands;

internal sealed class FerCommand(Syntax syntax)
    : PlanningCommand(
        syntax,
        "fer",
        "Measure a decoder's frame error rate (FER) and bit error rate on a noisy channel.",
        "wifi-648-r12 --decoder pgab,nms,spa --ebn0 1:8:0.5 --target-fer 1e-3"
    )
{
    private readonly CodeOptions code = new(syntax);
    private readonly NumberList<double> alphas = new(
        syntax,
        OptionName.Alpha,
        "A",
        "Use a channel that flips each bit with this chance"
    );
    private readonly NumberList<double> ebN0 = new(
        syntax,
        OptionName.EbN0,
        "DB",
        "Use a channel with Gaussian noise and BPSK, at this Eb/N0 in dB"
    );
    private readonly Option<double?> targetFer = syntax.Number<double>(
        OptionName.TargetFer,
        "F",
        "End each curve once it is below this rate, and say where it crossed"
    );
    private readonly Option<long?> minFailures = syntax.Number<long>(
        "--min-failures",
        "COUNT",
        "End a point at this many failures. 0 runs all of --max-frames [default: 100]"
    );
    private readonly Option<long?> maxFrames = syntax.Number<long>(
        "--max-frames",
        "COUNT",
        "End a point after this many frames at the latest [default: no limit]"
    );
    private readonly EnumOption<CountedBits> count = new(
        syntax,
        OptionName.Count,
        "Whether the whole word must be right, or only its information bits [default: word]"
    );
    private readonly EnumOption<EngineKind> engine = new(
        syntax,
        "--engine",
        "What decodes: the fast kernel, or to check it the plain model or the simulated netlist [default: fast]"
    );
    private readonly EnumOption<Codewords> codewords = new(
        syntax,
        "--codewords",
        "Send the all-zero word, or random codewords [default: zero]"
    );
    private readonly DecoderOptionSet decoders = DecoderOptionSet.Of(syntax, OptionName.Probability, OptionName.SwitchIteration);
    private readonly RateMatchingOptionSet rateMatching = RateMatchingOptionSet.Of(syntax);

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
            Alphas = use.IsGaussian ? [] : alphas.ReadGiven(call),
            EbN0Db = use.IsGaussian ? ebN0.ReadGiven(call) : [],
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

        call.Refuse(rateMatching.All, option => $"{option} needs --ebn0: the binary symmetric channel sends every bit once.");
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
