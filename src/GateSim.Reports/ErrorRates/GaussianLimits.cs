using GateSim.Ldpc.ErrorRates;
using GateSim.Studies.ErrorRates;

namespace GateSim.Reports.ErrorRates;

/// <summary>What a code on the Gaussian channel is measured against: the best possible, and no code at all.</summary>
internal sealed class GaussianLimits(ErrorRatePlan plan, int dimension)
{
    public int Dimension => dimension;

    public double Rate => (double)dimension / plan.Code.TransmittedCount;

    public double? ShannonLimitDb => field ??= Bpsk.ShannonLimitDb(Rate);

    public double? HardDecisionLimitDb => field ??= Bpsk.HardDecisionLimitDb(Rate);

    public double? UncodedAtTargetDb => plan.TargetFer is { } target ? Bpsk.UncodedEbN0Db(target, dimension) : null;

    /// <summary>Null on the binary symmetric channel.</summary>
    public static GaussianLimits? Of(ErrorRateStudy study) =>
        study.Plan.EbN0Db.IsEmpty ? null : new(study.Plan, study.Dimension!.Value);
}
