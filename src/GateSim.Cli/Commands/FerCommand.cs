using GateSim.Cli.Options;
using GateSim.Ldpc;
using GateSim.Ldpc.ErrorRates;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;

namespace GateSim.Cli.Commands;

internal sealed class FerCommand : PlanningCommand
{
    private readonly CodeOptions code;
    private readonly DecoderOptionSet decoders;
    private readonly MinSumOptionSet minSum;
    private readonly NumberList<double> alphas = new("--alpha", "A", "The channel's crossover probabilities") { Required = true };
    private readonly Option<long?> minFailures = Numbers.Option<long>(
        "--min-failures",
        "COUNT",
        "End a point at this many failures; 0 runs all of --max-frames [default: 100]"
    );
    private readonly Option<long?> maxFrames = Numbers.Option<long>(
        "--max-frames",
        "COUNT",
        "End a point after this many frames at the latest [default: no limit]"
    );
    private readonly Choice<EngineKind> engine = new(
        "--engine",
        "What decodes; the slow ones check the fast one [default: fast]"
    );
    private readonly Choice<Codewords> codewords = new("--codewords", "The words sent [default: zero]");

    public FerCommand()
        : base("fer", "Measure frame and bit error rates.", "qc-1296-r50 --decoder gab,pgab --alpha 0.02:0.04:0.01")
    {
        code = new CodeOptions(this);
        Array.ForEach<Option>([alphas, minFailures, maxFrames, engine, codewords], Add);
        decoders = new DecoderOptionSet(this, ["--probability", "--switch-iteration"], offersMinSum: true);
        minSum = new MinSumOptionSet(this);
        AddRunOptions();
    }

    protected override Study Plan(Invocation call, Shard part)
    {
        (EngineKind chosen, MinSumOptions formats) = (engine.Read(call), minSum.Read(call));
        var plan = new ErrorRatePlan
        {
            Code = code.Load(call),
            Decoders =
            [
                .. decoders
                    .ReadAll(call, chosen == EngineKind.Netlist ? RandomSource.Lfsr : RandomSource.Ideal)
                    .Select(decoder => decoder with { MinSum = formats }),
            ],
            Alphas = [.. alphas.Read(call).OfType<double>()],
            MinFailures = call.Read(minFailures, 100),
            MaxFrames = call.Read(maxFrames),
            Engine = chosen,
            Codewords = codewords.Read(call),
        };
        if (plan.Code.PuncturedCount > 0)
        {
            call.Warn([
                $"The code's {plan.Code.PuncturedCount:N0} punctured bits are sent like any other, so these are the rates of the whole matrix.",
            ]);
        }

        return new ErrorRateStudy(plan) { Shard = part, Request = call.Recorded };
    }
}
