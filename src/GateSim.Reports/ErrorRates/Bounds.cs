using GateSim.Ldpc.ErrorRates;
using GateSim.Studies.ErrorRates;

namespace GateSim.Reports.ErrorRates;

/// <summary>What a code on the Gaussian channel is measured against: the best possible, and no code at all.</summary>
internal sealed record Bounds(
    int Dimension,
    double Rate,
    double? ShannonLimitDb,
    double? HardDecisionLimitDb,
    double? UncodedAtTargetDb
)
{
    /// <summary>Null on the binary symmetric channel.</summary>
    public static Bounds? Of(ErrorRateStudy study)
    {
        if (study.Plan.EbN0Db.IsEmpty)
        {
            return null;
        }

        int dimension = study.Dimension!.Value;
        double rate = (double)dimension / study.Plan.Code.TransmittedCount;
        return new Bounds(
            dimension,
            rate,
            Bpsk.ShannonLimitDb(rate),
            Bpsk.HardDecisionLimitDb(rate),
            study.Plan.TargetFer is { } target ? Bpsk.UncodedEbN0Db(target, dimension) : null
        );
    }
}
